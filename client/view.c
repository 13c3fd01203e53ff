/* view: the glass, live. */
#include "base/clock.h"
#include "commands.h"
#include "link.h"
#include "terminal.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLINK_MS = 400 };

struct view {
	struct link link;
	struct sight arriving, shown;
	struct canvas canvas;
	bool full_screen, quitting;
	double frames_left; /* 0: no limit */
};

static enum outcome start_watching(struct link *link)
{
	link_send(link, "watch on");
	return link_await(link);
}

static bool same_text(const struct sight *a, const struct sight *b)
{
	for (unsigned row = 0; row < a->glass.rows; row++)
		if (strcmp(sight_text(a, row).utf8, sight_text(b, row).utf8) != 0)
			return false;
	return true;
}

static void take_picture(struct view *view)
{
	if (!view->full_screen) {
		if (same_text(&view->arriving, &view->shown))
			return;
		paint_plain(&view->arriving, true);
	}
	view->shown = view->arriving;
	if (view->frames_left > 0)
		view->quitting = --view->frames_left <= 0;
}

static void take_lines(struct view *view)
{
	struct words words;

	if (view->link.fd < 0 &&
	    (link_connect(&view->link) != OUTCOME_OK || start_watching(&view->link) != OUTCOME_OK))
		link_drop(&view->link, "it refuses");
	while (!view->quitting && link_read(&view->link, &words, 0))
		if (sight_take_line(&view->arriving, &words))
			take_picture(view);
}

static void press(void *context, const char *name)
{
	struct view *view = context;

	if (strcmp(name, "q") == 0)
		view->quitting = true;
	else if (view->link.fd >= 0)
		link_send(&view->link, "key_press %s", QUOTED(name));
}

static void repaint(struct view *view)
{
	view->canvas.blinking = clock_now_us() / (BLINK_MS * US_PER_MS) % 2;
	if (view->full_screen)
		paint_module(&view->shown, &view->canvas,
			     view->link.fd < 0 ? "Waiting for glyphd. q quits."
					       : "q quits. Keys: arrows, Enter, Esc.");
	flush_output();
}

static int next_wake_ms(const struct view *view)
{
	if (view->link.fd < 0)
		return RECONNECT_MS;
	if (view->full_screen && view->shown.glass.cursor.shape & CURSOR_BLINK)
		return BLINK_MS - (int)(clock_now_us() / US_PER_MS % BLINK_MS);
	return -1;
}

static void watch(struct view *view)
{
	enum { DAEMON, KEYBOARD, RESIZE, SOURCE_COUNT };
	struct pollfd sources[SOURCE_COUNT] = {
		[DAEMON] = { .events = POLLIN },
		[KEYBOARD] = { view->full_screen ? STDIN_FILENO : -1, POLLIN, 0 },
		[RESIZE] = { view->full_screen ? terminal_take_over() : -1, POLLIN, 0 },
	};

	if (view->full_screen)
		terminal_measure(sources[RESIZE].fd, &view->canvas);
	for (;;) {
		take_lines(view);
		repaint(view);
		if (view->quitting)
			return;
		sources[DAEMON].fd = view->link.fd;
		if (poll(sources, SOURCE_COUNT, next_wake_ms(view)) <= 0)
			continue;
		if (sources[RESIZE].revents)
			terminal_measure(sources[RESIZE].fd, &view->canvas);
		if (sources[KEYBOARD].revents && !terminal_read_keys(press, view))
			sources[KEYBOARD].fd = -1;
	}
}

void run_view(const struct request *request)
{
	const char *frames = request->options[OPTION_FRAMES], *terminal = getenv("TERM");
	static struct view view;

	view.full_screen = isatty(STDOUT_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
	view.canvas.text_only = request->options[OPTION_TEXT];
	if (frames && (!parse_number(frames, &view.frames_left) || view.frames_left < 1))
		fail(OUTCOME_USAGE, "--frames \"%s\" is not a number from 1 up", frames);
	link_init(&view.link, request);
	link_open_display(&view.link);
	link_require(&view.link, start_watching(&view.link));
	watch(&view);
}
