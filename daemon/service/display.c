#include "service/display.h"

#include "render/render.h"

#include <errno.h>
#include <string.h>

/*
 * After a render, wait this many times as long as it took, so that a huge screen cannot starve the
 * clients. A usual frame takes microseconds. The cap keeps one slow render from freezing the
 * display.
 */
enum { PAUSE_FACTOR = 8, PAUSE_MAX_US = 50000 };

static void render(struct display *display)
{
	const int64_t began_ns = clock_thread_ns();
	struct frame frame;

	display->moves_at_us = render_scene(display->scene, &frame);
	display->scene->changed = false;

	const int64_t pause_us = (clock_thread_ns() - began_ns) * PAUSE_FACTOR / NS_PER_US;

	display->not_before_us = clock_now_us() + MIN(pause_us, PAUSE_MAX_US);
	display->frame_number = panel_show(display->panel, &frame);
}

static void update(struct display *display, bool ignores_pause)
{
	struct scene *scene = display->scene;

	scene->now_us = clock_now_us();

	const int64_t scene_due_us = scene_update(scene);

	scene->changed |= scene->now_us >= display->moves_at_us;
	if (scene->changed && !scene_is_half_changed(scene) &&
	    (ignores_pause || scene->now_us >= display->not_before_us))
		render(display);
	timer_set(&display->timer, MIN(scene_due_us, scene->changed ? display->not_before_us
								    : display->moves_at_us));
	display->on_update(display->context);
}

static void on_timer(void *context)
{
	update(context, false);
}

void display_press_key(void *context, const char *name)
{
	struct display *display = context;

	display->scene->now_us = clock_now_us();
	key_route_press(display->scene, name);
	display_schedule_update(display);
}

static void on_panel(evutil_socket_t fd, short what, void *context)
{
	struct display *display = context;

	(void)fd, (void)what;
	for (const char *name; (name = panel_next_key(display->panel));)
		display_press_key(display, name);
	display->on_glass(display->context);
}

void display_stop(struct display *display)
{
	if (!display->panel)
		return;
	timer_stop(&display->timer);
	event_del(&display->panel_event);
	panel_stop(display->panel);
	display->panel = NULL;
}

static bool start_panel(struct display *display, const struct hardware_settings *hardware)
{
	timer_init(&display->timer, display->base, on_timer, display);
	display->panel = panel_start(hardware);
	if (!display->panel)
		return false;
	event_assign(&display->panel_event, display->base, panel_event_fd(display->panel),
		     EV_READ | EV_PERSIST, on_panel, display);
	return event_add(&display->panel_event, NULL) == 0;
}

void display_say_goodbye(struct display *display)
{
	struct frame frame;

	if (!display->panel || !display->frame_number)
		return;
	scene_update(display->scene);
	render_goodbye(display->scene, &frame);
	panel_show(display->panel, &frame);
}

bool display_configure(struct display *display, const struct hardware_settings *hardware)
{
	const bool is_configured = display->panel ? panel_configure(display->panel, hardware)
						  : start_panel(display, hardware);

	if (!is_configured) {
		log_critical("cannot start the display: %s", strerror(errno));
		display_stop(display);
		return false;
	}
	display->scene->changed = true;
	display_schedule_update(display);
	return true;
}

void display_schedule_update(struct display *display)
{
	timer_fire_soon(&display->timer);
}

uint64_t display_flush(struct display *display)
{
	update(display, true);
	return display->frame_number;
}
