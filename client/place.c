#include "client/place.h"

#include <inttypes.h>
#include <string.h>

static unsigned take_row(const char **text)
{
	char *end;
	const long row = strtol(*text, &end, 10);

	*text = end;
	return row >= 1 && row <= PUT_ROWS_MAX ? (unsigned)row : 0;
}

static void parse_rows(struct place *place, const char *row, const char *rows)
{
	const char *at = row ? row : rows;

	if (row && rows)
		cli_fail(EXIT_USAGE, "give --row or --rows, not both");
	place->top = take_row(&at);
	if (rows)
		place->bottom = place->top;
	if (rows && *at == '-') {
		at++;
		place->bottom = take_row(&at);
	}
	if (row && (*at || !place->top))
		cli_fail(EXIT_USAGE, "--row \"%s\" is not a number from 1 to %d", row,
			 PUT_ROWS_MAX);
	if (rows && (*at || !place->top || place->bottom < place->top))
		cli_fail(EXIT_USAGE, "--rows \"%s\" is not a range such as 2-4, within 1-%d", rows,
			 PUT_ROWS_MAX);
}

struct place place_from(const struct args *args)
{
	const char *const *options = args->options;
	struct place place = {
		.screen = options[OPTION_NAME] ? options[OPTION_NAME] : "main",
		.priority = options[OPTION_PRIORITY],
		.ttl_ms = args_ms(args, OPTION_TTL, 0),
		.whole = !options[OPTION_ROW] && !options[OPTION_ROWS],
		.top = 1,
	};

	if (!*place.screen)
		cli_fail(EXIT_USAGE, "the screen's name is empty");
	if (place.priority)
		args_require_one_of("--priority", place.priority,
				    "hidden, background, info, foreground, alert, input");
	if (!place.whole)
		parse_rows(&place, options[OPTION_ROW], options[OPTION_ROWS]);
	if (!place.whole && place.ttl_ms && place.priority && strcmp(place.priority, "info") != 0)
		cli_warn("--ttl removes only these rows, and the screen \"%s\" keeps the priority "
			 "%s; "
			 "give them a screen of their own with -n, or use glyphctl alert",
			 place.screen, place.priority);
	return place;
}

unsigned place_rows_left(const struct place *place, const struct server *server)
{
	return MAX(server->rows, place->top) - place->top + 1;
}

void place_set_height(struct place *place, const struct server *server, unsigned rows)
{
	if (!place->bottom)
		place->bottom = MIN(place->top + rows - 1, PUT_ROWS_MAX);
	if (place->bottom > server->rows)
		cli_note("row %u is below the display's last, row %u, so the screen will scroll",
			 place->bottom, server->rows);
}

void place_begin(const struct place *place, struct server *server)
{
	server_begin(server, place->screen);
	server_send(server, "screen_keep %s", QUOTED(place->screen));
}

void place_prepare_screen(const struct place *place, struct server *server)
{
	if (place->whole) {
		server_send(server, "screen_keep %s 0", QUOTED(place->screen));
		/* The rows above are overwritten, so that a line that stays keeps scrolling. */
		server_send(server, "screen_clear %s %u", QUOTED(place->screen), place->bottom + 1);
	}
	if (place->whole && !place->priority)
		server_send(server, "screen_set %s -priority info", QUOTED(place->screen));
	place_set_priority(place, server);
}

void place_set_priority(const struct place *place, struct server *server)
{
	if (place->priority)
		server_send(server, "screen_set %s -priority %s", QUOTED(place->screen),
			    place->priority);
}

void place_send(const struct place *place, struct server *server, const char *command,
		const char *format, ...)
{
	char data[LINE_SIZE];

	FORMAT_INTO(data, format);
	server_send(server, "%s %s rows%u-%u %s", command, QUOTED(place->screen), place->top,
		    place->bottom, data);
}

void place_put_box(const struct place *place, struct server *server, const char *type,
		   const char *data)
{
	place_send(place, server, "widget_put", "%s 1 %u %u %u %s", type, place->top, server->cols,
		   place->bottom, data);
}

void place_renew(const struct place *place, struct server *server)
{
	if (!place->ttl_ms)
		return;
	if (place->interrupts)
		server_send(server, "screen_keep %s %" PRId64, QUOTED(place->screen),
			    place->ttl_ms);
	else
		place_send(place, server, "widget_expire", "%" PRId64, place->ttl_ms);
}

void place_show_box(const struct place *place, struct server *server, const char *type,
		    const char *data)
{
	place_begin(place, server);
	place_prepare_screen(place, server);
	place_put_box(place, server, type, data);
	place_renew(place, server);
	server_require(server, server_commit(server));
}
