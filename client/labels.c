#include "client/labels.h"

#include "common/message.h"

#include <string.h>

const char *labels_alignment(const struct args *args)
{
	const char *align = args->options[OPTION_ALIGN];

	if (!align)
		return "left";
	return strcmp(align, "centre")
		       ? args_require_one_of("--align", align, "left, center, right")
		       : "center";
}

static size_t without_trailing_blanks(const char *text, size_t size)
{
	while (size && text[size - 1] == ' ')
		size--;
	return size;
}

void labels_put(struct place place, struct server *server, unsigned row, const char *align,
		const char *text)
{
	/* Trailing blanks would make a line scroll. */
	const size_t size =
		strcmp(align, "left") ? strlen(text) : without_trailing_blanks(text, strlen(text));
	char trimmed[TEXT_SIZE], data[LINE_SIZE];

	snprintf(trimmed, sizeof(trimmed), "%.*s", (int)size, text);
	snprintf(data, sizeof(data), "%s %d %s", align, SCROLL_SPEED, QUOTED(trimmed));
	place.top = place.bottom = row;
	place_put_box(&place, server, "label", data);
}

static void put_wrapped(const struct place *place, struct server *server, const struct lines *lines,
			const char *align)
{
	size_t bytes = 0;

	place_put_box(place, server, "text", message_format("%s %d", align, SCROLL_SPEED).text);
	/* More would push out the first lines, and these already fill the tallest screen. */
	for (size_t i = 0;
	     i < lines->count && (bytes += strlen(lines->text[i])) <= REGION_BYTES_MAX; i++)
		place_send(place, server, "region_append", "%s", QUOTED(lines->text[i]));
}

void labels_put_all(const struct place *place, struct server *server, const struct lines *lines,
		    const char *align, bool wraps)
{
	if (wraps)
		put_wrapped(place, server, lines, align);
	for (unsigned i = 0; !wraps && place->top + i <= place->bottom; i++)
		labels_put(*place, server, place->top + i, align,
			   i < lines->count ? lines->text[i] : "");
}

enum exit_code labels_send(struct place *place, struct server *server, struct lines *lines,
			   const char *align, bool wraps)
{
	while (place->whole && lines->count && !*lines->text[lines->count - 1])
		lines->count--;
	/* With --row, wrapped text takes all rows below, so that a shorter one leaves nothing
	 * behind. */
	if (wraps && place->whole)
		place->bottom = PUT_ROWS_MAX;
	else
		place_set_height(place, server, wraps ? TO_EDGE : (unsigned)MAX(lines->count, 1));
	place_begin(place, server);
	place_prepare_screen(place, server);
	labels_put_all(place, server, lines, align, wraps);
	return server_commit(server);
}

/* How many rows the text that was just sent needs; 0 if it has gone already. */
static unsigned ask_rows(const struct place *place, struct server *server)
{
	struct words words;
	unsigned rows = 0;

	place_send(place, server, "widget_rows", "%s", "");
	while (server_read_reply(server, &words) == EXIT_OK && words.count > 1)
		rows = (unsigned)strtoul(words.word[1], NULL, 10);
	return rows;
}

void labels_show(const struct args *args, struct place place, bool wraps)
{
	const char *align = labels_alignment(args);
	const unsigned room = (place.bottom ? place.bottom : PUT_ROWS_MAX) - place.top + 1;
	struct server server;

	server_init(&server, args);

	/* A newline in a script's text must not spill into the row of another. */
	struct lines *lines = lines_gather(args, server.encoding, room, place.whole);

	server_open_display(&server);
	server_require(&server, labels_send(&place, &server, lines, align, wraps));
	if (place.is_alert)
		server_warn_if_dark(&server);
	if (lines->overflowed ||
	    (wraps && room == PUT_ROWS_MAX && ask_rows(&place, &server) > room))
		cli_note("only %u %s; the rest is left out", room,
			 room == 1 ? "line fits" : "lines fit");
}
