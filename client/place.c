#include "client/place.h"

#include "common/frame.h"
#include "common/message.h"

#include <inttypes.h>
#include <string.h>

enum { ALERT_MS = 10000 };

/* Reads a number and moves past it. Returns 0 unless the number is from 1 to `most`. */
static unsigned take_position(const char **text, unsigned most)
{
	char *end;
	const long position = strtol(*text, &end, 10);

	*text = end;
	return position >= 1 && position <= (long)most ? (unsigned)position : 0;
}

/* Reads a range, which is N-M or a single N. */
static void parse_range(const char *option, const char *text, unsigned most, unsigned *first,
			unsigned *last)
{
	const char *at = text;

	*first = *last = take_position(&at, most);
	if (*at == '-') {
		at++;
		*last = take_position(&at, most);
	}
	if (*at || !*first || *last < *first)
		cli_fail(EXIT_USAGE, "%s \"%s\" is not a range such as 2-4, within 1-%u", option,
			 text, most);
}

static void parse_position(struct place *place, const char *const *options)
{
	const char *row = options[OPTION_ROW], *at = row;

	if (row && options[OPTION_ROWS])
		cli_fail(EXIT_USAGE, "give --row or --rows, not both");
	if (row)
		place->top = take_position(&at, PUT_ROWS_MAX);
	if (row && (*at || !place->top))
		cli_fail(EXIT_USAGE, "--row \"%s\" is not a number from 1 to %d", row,
			 PUT_ROWS_MAX);
	if (options[OPTION_ROWS])
		parse_range("--rows", options[OPTION_ROWS], PUT_ROWS_MAX, &place->top,
			    &place->bottom);
	if (options[OPTION_COLS])
		parse_range("--cols", options[OPTION_COLS], COLS_MAX, &place->left, &place->right);
}

const char *place_priority(const char *word)
{
	static const char choices[] = "hidden, background, info, foreground, alert, input";

	return word ? args_require_one_of("--priority", word, choices) : NULL;
}

struct place place_from(const struct args *args)
{
	const char *const *options = args->options;
	struct place place = {
		.screen = options[OPTION_NAME] ? options[OPTION_NAME] : "main",
		.priority = place_priority(options[OPTION_PRIORITY]),
		.ttl_ms = args_ms(args, OPTION_TTL, 0),
		.whole = !options[OPTION_ROW] && !options[OPTION_ROWS] && !options[OPTION_COLS],
		.is_large = options[OPTION_LARGE],
		.top = 1,
	};

	if (!*place.screen)
		cli_fail(EXIT_USAGE, "the screen's name is empty");
	parse_position(&place, options);
	if (!place.whole && !options[OPTION_NAME] && place.ttl_ms && place.priority &&
	    strcmp(place.priority, "info") != 0)
		cli_warn("--ttl removes only these rows, and the screen \"%s\" keeps the priority "
			 "%s; give them a screen of their own with -n, or use glyphctl alert",
			 place.screen, place.priority);
	return place;
}

struct place place_of_alert(const char *screen)
{
	return (struct place){ .screen = screen,
			       .priority = "alert",
			       .ttl_ms = ALERT_MS,
			       .whole = true,
			       .is_alert = true,
			       .until_read = true,
			       .is_large = true,
			       .top = 1 };
}

void place_set_height(struct place *place, const struct server *server, unsigned rows)
{
	if (place->right > server->cols)
		cli_warn("the display has only %u columns, so %s", server->cols,
			 place->left > server->cols ? "this will not show" : "--cols ends there");
	if (!place->bottom && rows != TO_EDGE)
		place->bottom = MIN(place->top + rows - 1, PUT_ROWS_MAX);

	const unsigned lowest = place->stretches ? place->top : MAX(place->top, place->bottom);

	if (lowest > server->rows && !place->is_alert)
		cli_note("row %u is below the display's last, row %u, so the screen will scroll",
			 lowest, server->rows);
}

void place_begin(const struct place *place, struct server *server)
{
	server_begin(server, place->screen);
	server_send(server, "screen_keep %s", QUOTED(place->screen));
}

/* A widget that stretches over the whole screen also replaces the rows below the display. */
static unsigned bottom_of(const struct place *place)
{
	return place->whole && place->stretches ? PUT_ROWS_MAX : place->bottom;
}

/* Rows with a time to live only cover what is there. */
static bool only_covers(const struct place *place)
{
	return place->ttl_ms && !place->whole;
}

void place_prepare_screen(const struct place *place, struct server *server)
{
	if (place->whole) {
		server_send(server, "screen_keep %s 0", QUOTED(place->screen));
		/*
		 * Only the rows below the place are cleared. The new widget replaces the others,
		 * and keeps the lines or values of its predecessor.
		 */
		server_send(server, "screen_clear %s %u", QUOTED(place->screen),
			    bottom_of(place) + 1);
	}
	if (place->whole && !place->priority)
		server_send(server, "screen_set %s -priority info", QUOTED(place->screen));
	if (place->is_alert)
		server_send(server, "screen_set %s -dismissible on -until_read %s",
			    QUOTED(place->screen), place->until_read ? "on" : "off");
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
	const struct message cols = message_format("cols%u-%u", place->left, place->right);
	char data[LINE_SIZE];

	FORMAT_INTO(data, format);
	server_send(server, "%s %s %srows%u-%u%s %s", command, QUOTED(place->screen),
		    only_covers(place) && !place->has_history ? "cover-" : "", place->top,
		    place->bottom, place->left ? cols.text : "", data);
}

void place_erase(const struct place *place, struct server *server)
{
	server_send(server, "screen_erase %s %u %u %u %u", QUOTED(place->screen),
		    MAX(place->left, 1), place->top, place->right ? place->right : COLS_MAX,
		    MAX(place->top, place->bottom));
}

/* The batch creates the screen if it is missing, so that clearing it twice is no error. */
enum exit_code place_clear(const struct place *place, struct server *server)
{
	place_begin(place, server);
	if (place->whole) {
		server_send(server, "screen_forget %s", QUOTED(place->screen));
	} else {
		server_require_version(server->has_script_commands, "clearing rows");
		place_erase(place, server);
	}
	return server_commit(server);
}

void place_put_box(const struct place *place, struct server *server, const char *type,
		   const char *data)
{
	const char *placement = only_covers(place) ? "cover" : "replace";

	server_require_version(server->can_place, "drawing with this glyphctl");
	place_send(place, server, "widget_place", "%s %s %u %u %u %u %s", type, placement,
		   MAX(place->left, 1), place->top, place->right, bottom_of(place), data);
	place_renew(place, server);
}

void place_put_gauge(const struct place *place, struct server *server, const char *label,
		     double percent, const char *end_label)
{
	char data[2 * LINE_SIZE];

	snprintf(data, sizeof(data), "%d %s %s", percent < 1 ? 0 : (int)(percent * 10),
		 QUOTED(label), end_label ? QUOTED(end_label) : "");
	place_put_box(place, server, "gauge", data);
}

void place_renew(const struct place *place, struct server *server)
{
	if (!place->ttl_ms && !place->unsaved)
		return;
	if (place->is_alert)
		server_send(server, "screen_keep %s %" PRId64, QUOTED(place->screen),
			    place->ttl_ms);
	else
		place_send(place, server, "widget_expire", "%" PRId64 "%s", place->ttl_ms,
			   place->unsaved ? " unsaved" : "");
}

const char *place_alignment(const struct args *args)
{
	const char *align = args->options[OPTION_ALIGN];

	if (!align)
		return args->options[OPTION_LARGE] ? "auto" : "left";
	if (strcmp(align, "centre") == 0)
		return "center";
	return args_require_one_of("--align", align, "left, center, right");
}

void place_put_label(struct place place, struct server *server, unsigned row, const char *align,
		     const char *text)
{
	size_t size = strlen(text);
	char trimmed[TEXT_SIZE], data[LINE_SIZE];

	/* Trailing blanks would make a line scroll. */
	while (strcmp(align, "left") == 0 && size && text[size - 1] == ' ')
		size--;
	snprintf(trimmed, sizeof(trimmed), "%.*s", (int)size, text);
	snprintf(data, sizeof(data), "%s %d %s", align, SCROLL_SPEED, QUOTED(trimmed));
	place.top = place.bottom = row;
	place_put_box(&place, server, "label", data);
}

static void put_wrapped(const struct place *place, struct server *server, const struct lines *lines,
			const char *align)
{
	size_t bytes = 0;

	place_put_box(place, server, place->is_large ? "large" : "text",
		      message_format("%s %d", align, SCROLL_SPEED).text);
	/* More bytes would push out the first lines, and this many fill the tallest screen. */
	for (size_t i = 0;
	     i < lines->count && (bytes += strlen(lines->text[i])) <= REGION_BYTES_MAX; i++)
		place_send(place, server, "region_append", "%s", QUOTED(lines->text[i]));
}

void place_put_lines(const struct place *place, struct server *server, const struct lines *lines,
		     const char *align, bool wraps)
{
	if (wraps || place->is_large) {
		put_wrapped(place, server, lines, align);
		return;
	}
	for (unsigned i = 0; place->top + i <= place->bottom; i++)
		place_put_label(*place, server, place->top + i, align,
				i < lines->count ? lines->text[i] : "");
}

/*
 * With --row, wrapped or large text takes all the rows below, so that a shorter text leaves nothing
 * of a longer one behind.
 */
unsigned place_rows_for(const struct place *place, size_t line_count, bool wraps)
{
	return wraps || place->is_large ? TO_EDGE : (unsigned)MAX(line_count, 1);
}

enum exit_code place_show_lines(struct place *place, struct server *server, struct lines *lines,
				const char *align, bool wraps)
{
	while (place->whole && lines->count && !*lines->text[lines->count - 1])
		lines->count--;
	if (wraps && place->whole)
		place->bottom = PUT_ROWS_MAX;
	else
		place_set_height(place, server, place_rows_for(place, lines->count, wraps));
	place_begin(place, server);
	place_prepare_screen(place, server);
	place_put_lines(place, server, lines, align, wraps);
	return server_commit(server);
}
