/* Renders whole frames, and draws the daemon's own screen, hello, goodbye and test pattern. */
#include "render/render.h"

#include "render/draw.h"
#include "scene/light.h"

#include <string.h>

enum { NARROW_COLS = 16, COUNTS_SIZE = 64 };

/* Room for a string on the stack, since rendering must not fail for lack of memory. */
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

static void draw_server_screen(const struct canvas *canvas)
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

static void draw_goodbye(const struct canvas *canvas)
{
	const struct scene_settings *settings = &canvas->scene->settings;

	if (settings->goodbye.count)
		draw_banner(canvas, &settings->goodbye);
	else if (settings->server_screen == SERVER_SCREEN_IDLE)
		draw_centred(canvas, "glyphd", "stopped");
	else if (canvas->width >= NARROW_COLS && canvas->scene->rows > 1)
		draw_centred(canvas, "Thanks for using", "LCDproc & Linux!");
}

static struct canvas blank_canvas(const struct scene *scene, struct frame *frame,
				  int64_t *next_change_us)
{
	*next_change_us = NEVER;
	frame_clear(frame, scene->display.cols, scene->display.rows);
	return (struct canvas){ .frame = frame,
				.scene = scene,
				.owner = &scene->server,
				.next_change_us = next_change_us,
				.clip = { 1, 1, scene->cols, scene->rows },
				.width = scene->cols };
}

/* Blink inverts the light in the last 2 of every 16 frames, and flash in the last of every 8. */
static bool animate_pulse(const struct canvas *canvas, enum pulse pulse)
{
	if (pulse == PULSE_BLINK)
		return motion_pattern(canvas, 3 << 14, 16);
	return pulse == PULSE_FLASH && motion_pattern(canvas, 1 << 7, 8);
}

static void set_lighting(struct frame *frame, struct light_inputs inputs)
{
	const struct lighting lighting = light_decide(inputs);

	frame->levels = lighting.levels;
	frame->power = lighting.powered ? POWER_ON : POWER_OFF;
}

/* LCDd draws no heartbeat on a screen that has a big digit or an upright bar. */
static bool widgets_exclude_heartbeat(const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link)
		if (widget->is_set && (widget->type == WIDGET_NUM || widget->type == WIDGET_VBAR ||
				       widget->type == WIDGET_BIG || widget->type == WIDGET_SPARK ||
				       widgets_exclude_heartbeat(&widget->children)))
			return true;
	return false;
}

static bool has_heartbeat(const struct scene *scene, const struct screen *screen)
{
	const enum choice overall = scene->settings.heartbeat;

	if (screen_is_kept(screen) && screen->heartbeat == CHOICE_OFF)
		return false;
	/* A menu that has scrolled has an arrow in the heartbeat's corner. */
	if (screen == scene->menu_screen && menu_scroll_rows(&scene->menu) > 0)
		return false;
	return (overall == CHOICE_OPEN ? screen->heartbeat : overall) != CHOICE_OFF &&
	       !widgets_exclude_heartbeat(&screen->widgets);
}

int64_t render_scene(const struct scene *scene, struct frame *frame)
{
	const struct screen *screen = scene->rotation.visible;
	struct light_inputs light = light_inputs_of(scene);
	int64_t next_change_us;
	struct canvas canvas = blank_canvas(scene, frame, &next_change_us);

	canvas.owner = screen->owner;
	if (screen == scene->server_screen)
		draw_server_screen(&canvas);
	else if (screen == scene->menu_screen)
		draw_menu(&canvas);
	else
		draw_screen(&canvas, screen);
	draw_cursor(&canvas, screen->cursor_x, screen->cursor_y, screen->cursor);
	if (has_heartbeat(scene, screen))
		draw_heartbeat(&canvas);
	if (scene->toast)
		canvas_ascii(&canvas, scene->cols + 1 - (int)strlen(scene->toast), scene->rows,
			     scene->toast);
	light.is_in_pulse = animate_pulse(&canvas, light_decide(light).pulse);
	set_lighting(frame, light);
	dots_finish(&scene->display.grid, frame);
	dots_shift_picture(&canvas);
	return next_change_us;
}

void render_goodbye(const struct scene *scene, struct frame *frame)
{
	int64_t next_change_us;
	const struct canvas canvas = blank_canvas(scene, frame, &next_change_us);
	struct light_inputs light = light_inputs_of(scene);

	draw_goodbye(&canvas);
	dots_finish(&scene->display.grid, frame);
	light.is_goodbye = true;
	set_lighting(frame, light);
}

void render_lines(const struct capabilities *display, const char *const *lines, size_t count,
		  struct frame *frame)
{
	frame_clear(frame, display->cols, display->rows);
	for (size_t row = 0; row < MIN(frame->rows, count); row++)
		for (size_t col = 0; col < frame->cols && lines[row][col]; col++)
			frame->cells[row][col].letter = (uint8_t)lines[row][col];
	dots_finish(&display->grid, frame);
}

/*
 * A character display gets rows that are numbered at both ends, with every fifth column marked.
 * A pixel display gets a border, and a diagonal that begins as a wedge.
 */
void render_test_pattern(const struct capabilities *display, struct frame *frame)
{
	const int width = display->grid.width, height = display->grid.height;

	frame_clear(frame, display->cols, display->rows);
	for (unsigned row = 0; row < frame->rows; row++) {
		for (unsigned col = 0; col < frame->cols; col++)
			frame->cells[row][col].letter = col % 5 == 4 ? '+' : '-';
		frame->cells[row][0].letter = frame->cells[row][frame->cols - 1].letter = '1' + row;
	}
	for (int x = 0; x < width; x++) {
		const int y = x * height / width;
		const bool is_side = x == 0 || x == width - 1;

		frame->pixels.columns[x] =
			pixels_span(0, is_side ? height : 1) | pixels_span(height - 1, height) |
			pixels_span(y < MIN(CELL_HEIGHT, height / 3) ? 0 : y, y + 1);
	}
}
