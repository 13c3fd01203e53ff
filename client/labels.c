#include "client/labels.h"

#include "client/width.h"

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

/* Where to end the first row: after its last whole word, or within a word wider than a row. */
static size_t first_row_size(const struct server *server, const char *text, unsigned width)
{
	const size_t fitting = width_fit(server, text, width), indent = strspn(text, " ");

	for (size_t size = fitting; size > indent; size--)
		if (text[size] == ' ' || !text[size])
			return size;
	return fitting;
}

void labels_wrap(struct lines *lines, const struct server *server, unsigned width, size_t most)
{
	for (size_t i = 0; i < lines->count && lines->count < most; i++) {
		char *text = lines->text[i];
		const size_t size = first_row_size(server, text, width);
		const char *rest = text + size + strspn(text + size, " ");

		if (!*rest)
			continue;
		memmove(lines->text[i + 2], lines->text[i + 1],
			(lines->count++ - i - 1) * TEXT_SIZE);
		memmove(lines->text[i + 1], rest, strlen(rest) + 1);
		text[without_trailing_blanks(text, size)] = '\0';
	}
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
	place_renew(&place, server);
}

static unsigned rows_in(const struct place *place)
{
	return (place->bottom ? place->bottom : PUT_ROWS_MAX) - place->top + 1;
}

static void wrap(struct lines *lines, struct server *server, const struct place *place)
{
	const size_t most = rows_in(place);

	for (size_t i = 0; i < lines->count; i++)
		width_learn_glyphs(server, lines->text[i]);
	/* The last row of a whole screen is in view too briefly to slide, so the rest is cut off.
	 */
	labels_wrap(lines, server, place_width(place, server),
		    place->whole ? most + lines->count : most);
	lines->overflowed |= lines->count > most;
	lines->count = MIN(lines->count, most);
}

enum exit_code labels_send(struct place place, struct server *server, struct lines *lines,
			   const char *align, bool wraps)
{
	while (place.whole && lines->count && !*lines->text[lines->count - 1])
		lines->count--;
	/* With --row it takes all rows below, so that shorter text leaves nothing behind. */
	if (wraps && !place.whole)
		place_set_height(&place, server,
				 MAX((unsigned)lines->count, place_rows_left(&place, server)));
	if (wraps)
		wrap(lines, server, &place);
	if (!wraps || place.whole)
		place_set_height(&place, server, (unsigned)MAX(lines->count, 1));
	place_begin(&place, server);
	place_prepare_screen(&place, server);
	for (unsigned row = place.top; row <= place.bottom; row++)
		labels_put(place, server, row, align, lines->text[row - place.top]);
	return server_commit(server);
}

void labels_show(const struct args *args, struct place place, bool wraps)
{
	const char *align = labels_alignment(args);
	const unsigned room = rows_in(&place);
	struct server server;

	server_init(&server, args);

	/* A newline in a script's text must not spill into the row of another. */
	struct lines *lines = lines_gather(args, server.encoding, room, place.whole);

	server_open_display(&server);
	server_require(&server, labels_send(place, &server, lines, align, wraps));
	if (place.is_alert)
		server_warn_if_dark(&server);
	if (lines->overflowed)
		cli_note("only %u %s; the rest is left out", room,
			 room == 1 ? "line fits" : "lines fit");
}
