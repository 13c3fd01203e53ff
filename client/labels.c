#include "client/labels.h"

#include "client/lines.h"

#include <string.h>

static const char *alignment(const struct args *args)
{
	const char *align = args->options[OPTION_ALIGN];

	if (!align)
		return "left";
	return strcmp(align, "centre")
		       ? args_require_one_of("--align", align, "left, center, right")
		       : "center";
}

/* Trailing blanks would make a line scroll. */
static void trim_end(char *text)
{
	for (size_t length = strlen(text); length && text[length - 1] == ' '; length--)
		text[length - 1] = '\0';
}

static void put_row(struct place row, struct server *server, const char *align, char *text)
{
	char data[LINE_SIZE];

	if (strcmp(align, "left") == 0)
		trim_end(text);
	snprintf(data, sizeof(data), "%s %d %s", align, SCROLL_SPEED, QUOTED(text));
	place_put_box(&row, server, "label", data);
	place_renew(&row, server);
}

void labels_show(const struct args *args, struct place place)
{
	const char *align = alignment(args);
	const unsigned room = (place.bottom ? place.bottom : PUT_ROWS_MAX) - place.top + 1;
	struct server server;

	server_init(&server, args);

	/* A newline in a script's text must not spill into the row of another. */
	struct lines *lines = lines_gather(args, server.encoding, room, place.whole);

	server_open_display(&server);
	if (lines->overflowed)
		cli_note("only %u %s; the rest is left out", room,
			 room == 1 ? "line fits" : "lines fit");
	while (place.whole && lines->count && !*lines->text[lines->count - 1])
		lines->count--;
	place_set_height(&place, &server, (unsigned)MAX(lines->count, 1));
	place_begin(&place, &server);
	place_prepare_screen(&place, &server);
	for (unsigned y = place.top; y <= place.bottom; y++) {
		struct place row = place;

		row.top = row.bottom = y;
		put_row(row, &server, align, lines->text[y - place.top]);
	}
	server_require(&server, server_commit(&server));
}
