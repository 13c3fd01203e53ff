#include "render/render.h"

#include "render/dots.h"
#include "render/draw.h"
#include "render/motion.h"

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

/* The configuration wins, then the client, then the screen. */
static struct backlight_request backlight_of(const struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;
	const struct backlight_request requests[] = {
		{ scene->settings.backlight, PULSE_NONE },
		screen->owner->backlight,
		screen->backlight,
	};
	size_t i = 0;

	/* A guest may not switch the display off, which is what its light would do here. */
	if (screen_is_guests(screen) && (scene->display.self_lit || scene->settings.light_is_power))
		return requests[0];
	while (i + 1 < COUNT_OF(requests) && requests[i].state == CHOICE_OPEN &&
	       requests[i].pulse == PULSE_NONE)
		i++;
	return requests[i];
}

static enum light light_of(const struct canvas *canvas, struct backlight_request request)
{
	/* The frames of a cycle in which the light is inverted. */
	static const struct {
		unsigned pattern, frame_count;
	} pulses[] = { [PULSE_NONE] = { 0, 1 },
		       [PULSE_BLINK] = { 3 << 14, 16 },
		       [PULSE_FLASH] = { 1 << 7, 8 } };
	const struct scene *scene = canvas->scene;

	if (scene->timed_light.in_force)
		return scene->timed_light.light;
	if (scene->permanent_light.in_force)
		return scene->permanent_light.light;

	const bool inverted = motion_pattern(canvas, pulses[request.pulse].pattern,
					     pulses[request.pulse].frame_count);

	return (request.state != CHOICE_OFF) != inverted ? scene->settings.color : LIGHT_OFF;
}

static unsigned brightness_of(const struct scene *scene, bool is_on)
{
	if (!scene->display.adjustable[ADJUST_BRIGHTNESS])
		return is_on ? 100 : 0;
	return scene->settings.percent[is_on ? ADJUST_BRIGHTNESS : ADJUST_OFF_BRIGHTNESS];
}

/* A light that is off may still glow, unless the display sleeps. */
static void set_light_and_power(const struct canvas *canvas, enum light light, bool sleeps)
{
	const struct scene *scene = canvas->scene;
	const bool is_on = light != LIGHT_OFF, dims = scene->display.adjustable[ADJUST_BRIGHTNESS];
	const unsigned brightness = sleeps ? 0 : brightness_of(scene, is_on);
	const bool dark = scene->powered_off || (scene->settings.light_is_power && !is_on) ||
			  (scene->display.self_lit && (dims || sleeps) && !brightness);

	canvas->frame->levels = (struct levels){ is_on ? light : scene->settings.color, brightness,
						 scene->settings.percent[ADJUST_CONTRAST],
						 brightness_of(scene, true) };
	canvas->frame->power = dark ? POWER_OFF : POWER_ON;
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
	if (scene->asleep && !scene->timed_light.in_force)
		set_light_and_power(&canvas, LIGHT_OFF, true);
	else
		set_light_and_power(&canvas, light_of(&canvas, backlight_of(screen)), false);
	dots_finish(&scene->display.grid, frame);
	dots_wander(&canvas);
	return next_change_us;
}

void render_goodbye(const struct scene *scene, struct frame *frame)
{
	int64_t next_change_us;
	const struct canvas canvas = blank_canvas(scene, frame, &next_change_us);

	const struct backlight_request steady = { backlight_of(scene->rotation.visible).state,
						  PULSE_NONE };
	const enum light lights[] = {
		[CHOICE_OPEN] = light_of(&canvas, steady),
		[CHOICE_OFF] = LIGHT_OFF,
		[CHOICE_ON] = scene->settings.color,
	};

	draw_goodbye(&canvas);
	dots_finish(&scene->display.grid, frame);
	set_light_and_power(&canvas, lights[scene->settings.goodbye_light], false);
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
