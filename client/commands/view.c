/* The commands that show what is on the module: snapshot prints it once, and view follows it. */
#include "client/commands.h"
#include "client/server.h"
#include "client/terminal.h"
#include "common/clock.h"
#include "common/file.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void save_svg(const struct snapshot *snapshot, const char *path)
{
	FILE *file = fopen(path, "we");

	if (file)
		snapshot_write_svg(snapshot, file);
	if (!file || !file_close(file))
		cli_fail(EXIT_REFUSED, "cannot write %s: %s", path, strerror(errno));
}

static void run_snapshot(const struct args *args)
{
	const char *svg = args->options[OPTION_SVG];
	struct snapshot snapshot = { 0 };
	struct words words;
	struct server server;

	server_init(&server, args);
	server_open_display(&server);
	server_send(&server, "snapshot");
	do {
		server_require(&server, server_read_reply(&server, &words));
		snapshot_parse_line(&snapshot, &words);
	} while (words.count);
	if (!svg)
		terminal_paint_plain(&snapshot, isatty(STDOUT_FILENO));
	else if (strcmp(svg, "-") == 0)
		snapshot_write_svg(&snapshot, stdout);
	else
		save_svg(&snapshot, svg);
}

const struct command command_snapshot = {
	.name = "snapshot",
	.summary = "Print what the glass shows",
	.details = "Piped, it prints exactly one UTF-8 line for each row, padded to the "
		   "width.\n",
	.examples = "  glyphctl snapshot --svg display.svg\n",
	.options = OPTION_BIT(SVG),
	.run = run_snapshot,
};

enum { BLINK_MS = 400 };

struct view {
	struct server server;
	struct snapshot arriving, shown;
	struct viewport viewport;
	bool full_screen, quitting;
	double frames_left; /* 0: no limit */
};

static enum exit_code start_watching(struct server *server)
{
	server_send(server, "watch on");
	return server_await(server);
}

static bool same_text(const struct snapshot *a, const struct snapshot *b)
{
	for (unsigned row = 0; row < a->glass.rows; row++)
		if (strcmp(snapshot_text(a, row).utf8, snapshot_text(b, row).utf8) != 0)
			return false;
	return true;
}

static void take_picture(struct view *view)
{
	if (!view->full_screen && same_text(&view->arriving, &view->shown))
		return;
	if (!view->full_screen)
		terminal_paint_plain(&view->arriving, true);
	view->shown = view->arriving;
	if (view->frames_left > 0)
		view->quitting = --view->frames_left <= 0;
}

static void take_lines(struct view *view)
{
	struct words words;

	if (view->server.fd < 0 &&
	    (server_connect(&view->server) != EXIT_OK || start_watching(&view->server) != EXIT_OK))
		server_disconnect(&view->server, "it refuses");
	while (!view->quitting && server_read(&view->server, &words, 0))
		if (snapshot_parse_line(&view->arriving, &words))
			take_picture(view);
}

static void press(void *context, const char *name)
{
	struct view *view = context;

	if (strcmp(name, "q") == 0)
		view->quitting = true;
	else if (view->server.fd >= 0)
		server_send(&view->server, "key_press %s", QUOTED(name));
}

static void repaint(struct view *view)
{
	view->viewport.blinking = clock_now_us() / (BLINK_MS * US_PER_MS) % 2;
	if (view->full_screen)
		terminal_paint_module(&view->shown, &view->viewport,
				      view->server.fd < 0 ? "Waiting for glyphd. q quits."
							  : "q quits. Keys: arrows, Enter, Esc.");
	cli_flush_output();
}

static int next_wake_ms(const struct view *view)
{
	if (view->server.fd < 0)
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
		terminal_measure(sources[RESIZE].fd, &view->viewport);
	for (;;) {
		take_lines(view);
		repaint(view);
		if (view->quitting)
			return;
		sources[DAEMON].fd = view->server.fd;
		if (poll(sources, SOURCE_COUNT, next_wake_ms(view)) <= 0)
			continue;
		if (sources[RESIZE].revents)
			terminal_measure(sources[RESIZE].fd, &view->viewport);
		if (sources[KEYBOARD].revents && !terminal_read_keys(press, view))
			sources[KEYBOARD].fd = -1;
	}
}

static void run_view(const struct args *args)
{
	const char *frames = args->options[OPTION_FRAMES], *terminal = getenv("TERM");
	static struct view view;

	view.full_screen = isatty(STDOUT_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
	view.viewport.text_only = args->options[OPTION_TEXT];
	if (frames && (!args_parse_number(frames, &view.frames_left) || view.frames_left < 1))
		cli_fail(EXIT_USAGE, "--frames \"%s\" is not a number from 1 up", frames);
	server_init(&view.server, args);
	server_open_display(&view.server);
	server_require(&view.server, start_watching(&view.server));
	watch(&view);
}

const struct command command_view = {
	.name = "view",
	.summary = "Watch the module live; the keyboard acts as its keys",
	.details = "Arrows, Enter, Escape and letters go to the module. q or Ctrl-C quits.\n"
		   "Piped, it prints the text each time that it changes.\n",
	.examples = "  glyphctl view\n"
		    "  ssh -t pi.local glyphctl view --text\n",
	.options = OPTION_BIT(TEXT) | OPTION_BIT(FRAMES),
	.run = run_view,
};
