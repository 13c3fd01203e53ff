/* show, alert and big: text that is put up once. */
#include "base/clock.h"
#include "commands.h"
#include "lines.h"
#include "place.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { ALERT_MS = 10000 };

static const char *alignment(const struct request *request)
{
	const char *align = request->options[OPTION_ALIGN];

	if (!align)
		return "left";
	return strcmp(align, "centre") ? require_one_of("--align", align, "left, center, right")
				       : "center";
}

/* Blanks that nobody can see would make a line scroll. */
static void trim_end(char *text)
{
	for (size_t length = strlen(text); length && text[length - 1] == ' '; length--)
		text[length - 1] = '\0';
}

static void put_row(struct place row, struct link *link, const char *align, char *text)
{
	char data[LINE_SIZE];

	if (strcmp(align, "left") == 0)
		trim_end(text);
	snprintf(data, sizeof(data), "%s %d %s", align, SCROLL_SPEED, QUOTED(text));
	place_put_box(&row, link, "label", data);
	place_renew(&row, link);
}

static void show_lines(const struct request *request, struct place place)
{
	const char *align = alignment(request);
	const unsigned room = (place.bottom ? place.bottom : SCREEN_ROWS_MAX) - place.top + 1;
	struct link link;

	link_init(&link, request);

	/* A newline in a script's text must not spill into the row of another. */
	struct lines *lines = lines_gather(request, link.encoding, room, place.whole);

	link_open_display(&link);
	if (lines->overflowed)
		note("only %u %s; the rest is left out", room,
		     room == 1 ? "line fits" : "lines fit");
	while (place.whole && lines->count && !*lines->text[lines->count - 1])
		lines->count--;
	place_settle(&place, &link, (unsigned)MAX(lines->count, 1));
	place_begin(&place, &link);
	place_claim(&place, &link);
	for (unsigned y = place.top; y <= place.bottom; y++) {
		struct place row = place;

		row.top = row.bottom = y;
		put_row(row, &link, align, lines->text[y - place.top]);
	}
	link_require(&link, link_commit(&link));
}

void run_show(const struct request *request)
{
	show_lines(request, place_from(request));
}

void run_alert(const struct request *request)
{
	struct place place = place_from(request);
	char name[LINE_SIZE / 2];

	/* Processes on two machines can have one number, but hardly in the same millisecond. */
	if (request->options[OPTION_NAME])
		snprintf(name, sizeof(name), "alert-%s", place.screen);
	else
		snprintf(name, sizeof(name), "alert-%d-%03" PRId64, getpid(),
			 clock_wall_ms() % MS_PER_S);
	place.screen = name;
	place.priority = "alert";
	place.interrupts = true;
	place.ttl_ms = request_ms(request, OPTION_TTL, ALERT_MS);
	show_lines(request, place);
}

void run_big(const struct request *request)
{
	struct place place = place_from(request);
	struct link link;

	link_init(&link, request);

	const struct lines *lines = lines_gather(request, link.encoding, 1, false);

	link_open_display(&link);
	if (lines->overflowed)
		note("only the first line is shown");
	place_settle(&place, &link, place_rows_left(&place, &link));
	place_show_box(&place, &link, "big", QUOTED(lines->text[0]));
}
