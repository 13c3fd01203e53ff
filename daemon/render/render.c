#include "render/render.h"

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
	*frame = (struct frame){ .cols = (unsigned)scene->cols, .rows = (unsigned)scene->rows };
	canvas_fill(&canvas, canvas.clip, ' ');
	return canvas;
}

static bool is_lit(const struct canvas *canvas, const struct screen *screen)
{
	/* The frames of a cycle in which the light is inverted. */
	static const struct {
		unsigned pattern, frame_count;
	} pulses[] = { [PULSE_NONE] = { 0, 1 },
		       [PULSE_BLINK] = { 3 << 14, 16 },
		       [PULSE_FLASH] = { 1 << 7, 8 } };
	const struct backlight_wish wishes[] = {
		{ canvas->scene->settings.backlight, PULSE_NONE },
		screen->owner->backlight,
		screen->backlight,
	};

	for (const struct backlight_wish *wish = wishes; wish < wishes + COUNT_OF(wishes); wish++)
		if (wish->state != CHOICE_OPEN || wish->pulse != PULSE_NONE)
			return (wish->state != CHOICE_OFF) !=
			       motion_pattern(canvas, pulses[wish->pulse].pattern,
					      pulses[wish->pulse].frame_count);
	return true;
}

static enum light light_of(const struct canvas *canvas, const struct screen *screen)
{
	const struct scene *scene = canvas->scene;

	if (scene->brief_light.in_force)
		return scene->brief_light.light;
	if (scene->lasting_light.in_force)
		return scene->lasting_light.light;
	return is_lit(canvas, screen) ? scene->settings.color : LIGHT_OFF;
}

static bool has_heartbeat(const struct scene *scene, const struct screen *screen)
{
	const enum choice overall = scene->settings.heartbeat;

	if (screen_is_kept(screen) && screen->heartbeat == CHOICE_OFF)
		return false;
	return (overall == CHOICE_OPEN ? screen->heartbeat : overall) != CHOICE_OFF &&
	       !menu_uses_corner(scene);
}

int64_t render_scene(const struct scene *scene, struct frame *frame)
{
	const struct screen *screen = scene->rotation.visible;
	int64_t next_change_us;
	struct canvas canvas = blank_canvas(scene, frame, &next_change_us);

	canvas.owner = screen->owner;
	if (screen == scene->server_screen)
		draw_server_screen(&canvas);
	else if (screen == scene->menu.screen)
		draw_menu(&canvas);
	else
		draw_screen(&canvas, screen);
	draw_cursor(&canvas, screen->cursor_x, screen->cursor_y, screen->cursor);
	if (has_heartbeat(scene, screen))
		draw_heartbeat(&canvas);
	if (scene->announcement)
		canvas_ascii(&canvas, scene->cols + 1 - (int)strlen(scene->announcement),
			     scene->rows, scene->announcement);
	frame->power = scene->powered_off ? POWER_OFF : POWER_ON;
	frame->backlight = light_of(&canvas, screen);
	return next_change_us;
}

void render_goodbye(const struct scene *scene, struct frame *frame)
{
	int64_t next_change_us;
	const struct canvas canvas = blank_canvas(scene, frame, &next_change_us);

	draw_goodbye(&canvas);
	frame->power = scene->powered_off ? POWER_OFF : POWER_ON;
	frame->backlight = light_of(&canvas, scene->server_screen);
}
