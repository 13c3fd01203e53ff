/* What the daemon says for itself: its own screen, and its hello and goodbye. */
#include "render/draw.h"
#include "render/line.h"

#include <string.h>

enum { NARROW_COLS = 16, COUNTS_SIZE = 64 };

/* A string that needs no allocation, since rendering must not fail. */
union local_string {
	struct string string;
	char room[sizeof(struct string) + BANNER_SIZE * sizeof(letter_t)];
};

static const struct string *decode(union local_string *local, const char *text)
{
	local->string.length = text_decode(text, ENCODING_AUTO, local->string.letters, BANNER_SIZE);
	return &local->string;
}

static void draw_banner(const struct canvas *canvas, const struct banner *banner)
{
	union local_string local;

	for (size_t i = 0; i < banner->count; i++)
		line_write(canvas, 1, (int)i + 1, decode(&local, banner->lines[i]));
}

static void draw_counts(const struct canvas *canvas)
{
	const struct scene *scene = canvas->scene;
	char line[COUNTS_SIZE];

	if (scene->rows > 2) {
		snprintf(line, sizeof(line), "Clients: %zu", scene->client_count);
		canvas_ascii(canvas, 1, 2, line);
		snprintf(line, sizeof(line), "Screens: %zu", scene->screen_count);
		canvas_ascii(canvas, 1, 3, line);
		return;
	}
	snprintf(line, sizeof(line),
		 scene->cols < NARROW_COLS ? "C: %zu  S: %zu" : "Cli: %zu  Scr: %zu",
		 scene->client_count, scene->screen_count);
	canvas_ascii(canvas, 1, 2, line);
}

static void draw_centred(const struct canvas *canvas, const char *first, const char *second)
{
	const int y = MAX(1, canvas->scene->rows / 2);

	canvas_ascii(canvas, 1 + MAX(0, canvas->width - (int)strlen(first)) / 2, y, first);
	canvas_ascii(canvas, 1 + MAX(0, canvas->width - (int)strlen(second)) / 2, y + 1, second);
}

void draw_server_screen(const struct canvas *canvas)
{
	const struct scene *scene = canvas->scene;
	const enum server_screen mode = scene->settings.server_screen;
	union local_string local;

	if (scene->settings.hello.count && (mode == SERVER_SCREEN_IDLE || !scene->had_client)) {
		draw_banner(canvas, &scene->settings.hello);
	} else if (mode == SERVER_SCREEN_IDLE) {
		draw_centred(canvas, "glyphd", "ready");
	} else if (mode != SERVER_SCREEN_BLANK) {
		draw_title_bar(canvas, 1, decode(&local, "LCDproc Server"), 0);
		draw_counts(canvas);
	}
}

void draw_goodbye(const struct canvas *canvas)
{
	const struct scene_settings *settings = &canvas->scene->settings;

	if (settings->goodbye.count)
		draw_banner(canvas, &settings->goodbye);
	else if (settings->server_screen == SERVER_SCREEN_IDLE)
		draw_centred(canvas, "glyphd", "stopped");
	else if (canvas->width >= NARROW_COLS && canvas->scene->rows > 1)
		draw_centred(canvas, "Thanks for using", "LCDproc & Linux!");
}
