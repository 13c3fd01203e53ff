#include "render/render.h"

#include "render/dots.h"
#include "render/draw.h"
#include "render/motion.h"
#include "scene/light.h"

#include <string.h>

static struct canvas blank_canvas(const struct scene *scene, struct frame *frame,
				  int64_t *next_change_us)
{
	const struct canvas canvas = {
		.frame = frame,
		.scene = scene,
		.owner = &scene->server,
		.next_change_us = next_change_us,
		.clip = { 1, 1, scene->cols, scene->rows },
		.width = scene->cols,
	};

	*next_change_us = NEVER;
	frame_clear(frame, scene->display.cols, scene->display.rows);
	return canvas;
}

static bool is_in_pulse(const struct canvas *canvas, enum pulse pulse)
{
	/* The frames of a cycle in which the light is inverted. */
	static const struct {
		unsigned pattern, frame_count;
	} pulses[] = { [PULSE_NONE] = { 0, 1 },
		       [PULSE_BLINK] = { 3 << 14, 16 },
		       [PULSE_FLASH] = { 1 << 7, 8 } };

	return motion_pattern(canvas, pulses[pulse].pattern, pulses[pulse].frame_count);
}

static void set_lighting(struct frame *frame, struct light_inputs inputs)
{
	const struct lighting lighting = light_decide(inputs);

	frame->levels = lighting.levels;
	frame->power = lighting.powered ? POWER_ON : POWER_OFF;
}

static bool has_heartbeat(const struct scene *scene, const struct screen *screen)
{
	const enum choice overall = scene->settings.heartbeat;

	if (screen_is_kept(screen) && screen->heartbeat == CHOICE_OFF)
		return false;
	return (overall == CHOICE_OPEN ? screen->heartbeat : overall) != CHOICE_OFF &&
	       !menu_uses_corner(scene) && !widgets_exclude_heartbeat(&screen->widgets);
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
	light.is_in_pulse = is_in_pulse(&canvas, light_decide(light).pulse);
	set_lighting(frame, light);
	dots_finish(&scene->display.grid, frame);
	dots_wander(&canvas);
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

		frame->pixels.columns[x] = pixels_span(0, is_side ? height : 1) |
					   pixels_span(height - 1, height) |
					   pixels_span(x < width / 8 ? 0 : y, y + 1);
	}
}
