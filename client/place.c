#include "place.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned take_row(const char **text)
{
	char *end;
	const long row = strtol(*text, &end, 10);

	*text = end;
	return row >= 1 && row <= SCREEN_ROWS_MAX ? (unsigned)row : 0;
}

static void parse_rows(struct place *place, const char *row, const char *rows)
{
	const char *at = row ? row : rows;

	if (row && rows)
		fail(OUTCOME_USAGE, "give --row or --rows, not both");
	place->top = take_row(&at);
	if (rows)
		place->bottom = place->top;
	if (rows && *at == '-') {
		at++;
		place->bottom = take_row(&at);
	}
	if (row && (*at || !place->top))
		fail(OUTCOME_USAGE, "--row \"%s\" is not a number from 1 to %d", row,
		     SCREEN_ROWS_MAX);
	if (rows && (*at || !place->top || place->bottom < place->top))
		fail(OUTCOME_USAGE, "--rows \"%s\" is not a range such as 2-4, within 1-%d", rows,
		     SCREEN_ROWS_MAX);
}

struct place place_from(const struct request *request)
{
	const char *const *options = request->options;
	struct place place = {
		.screen = options[OPTION_NAME] ? options[OPTION_NAME] : "main",
		.priority = options[OPTION_PRIORITY],
		.ttl_ms = request_ms(request, OPTION_TTL, 0),
		.whole = !options[OPTION_ROW] && !options[OPTION_ROWS],
		.top = 1,
	};

	if (!*place.screen)
		fail(OUTCOME_USAGE, "the screen's name is empty");
	if (place.priority)
		require_one_of("--priority", place.priority,
			       "hidden, background, info, foreground, alert, input");
	if (!place.whole)
		parse_rows(&place, options[OPTION_ROW], options[OPTION_ROWS]);
	if (!place.whole && place.ttl_ms && place.priority && strcmp(place.priority, "info") != 0)
		warn("--ttl removes only these rows, and the screen \"%s\" keeps the priority %s; "
		     "give them a screen of their own with -n, or use glyphctl alert",
		     place.screen, place.priority);
	return place;
}

unsigned place_rows_left(const struct place *place, const struct link *link)
{
	return MAX(link->rows, place->top) - place->top + 1;
}

void place_settle(struct place *place, const struct link *link, unsigned rows)
{
	if (!place->bottom)
		place->bottom = MIN(place->top + rows - 1, SCREEN_ROWS_MAX);
	if (place->bottom > link->rows)
		note("row %u is below the display's last, row %u, so the screen will scroll",
		     place->bottom, link->rows);
}

void place_begin(const struct place *place, struct link *link)
{
	link_begin(link, place->screen);
	link_send(link, "screen_keep %s", QUOTED(place->screen));
}

void place_claim(const struct place *place, struct link *link)
{
	if (place->whole) {
		link_send(link, "screen_keep %s 0", QUOTED(place->screen));
		/* The rows above are overwritten, so that a line that stays keeps scrolling. */
		link_send(link, "screen_clear %s %u", QUOTED(place->screen), place->bottom + 1);
	}
	if (place->whole && !place->priority)
		link_send(link, "screen_set %s -priority info", QUOTED(place->screen));
	place_set_priority(place, link);
}

void place_set_priority(const struct place *place, struct link *link)
{
	if (place->priority)
		link_send(link, "screen_set %s -priority %s", QUOTED(place->screen),
			  place->priority);
}

void place_send(const struct place *place, struct link *link, const char *command,
		const char *format, ...)
{
	char data[LINE_SIZE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(data, sizeof(data), format, arguments);
	va_end(arguments);
	link_send(link, "%s %s rows%u-%u %s", command, QUOTED(place->screen), place->top,
		  place->bottom, data);
}

void place_put_box(const struct place *place, struct link *link, const char *type, const char *data)
{
	place_send(place, link, "widget_put", "%s 1 %u %u %u %s", type, place->top, link->cols,
		   place->bottom, data);
}

void place_renew(const struct place *place, struct link *link)
{
	if (!place->ttl_ms)
		return;
	if (place->interrupts)
		link_send(link, "screen_keep %s %" PRId64, QUOTED(place->screen), place->ttl_ms);
	else
		place_send(place, link, "widget_expire", "%" PRId64, place->ttl_ms);
}

void place_show_box(const struct place *place, struct link *link, const char *type,
		    const char *data)
{
	place_begin(place, link);
	place_claim(place, link);
	place_put_box(place, link, type, data);
	place_renew(place, link);
	link_require(link, link_commit(link));
}
