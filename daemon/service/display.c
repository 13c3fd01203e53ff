#include "service/display.h"

#include "base/timer.h"
#include "render/render.h"
#include "scene/keys.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

/*
 * Rendering rests this many times as long as it took, so that however large a screen is, most of
 * the time goes to clients. A usual frame takes microseconds, and the cap forgives a slow moment.
 */
enum { REST_FACTOR = 8, LONGEST_REST_US = 50000 };

struct display {
	struct event_base *base;
	struct scene *scene;
	const struct display_ops *ops;
	void *context;
	struct hardware_settings hardware;
	struct panel *panel;
	struct event *panel_event, *timer;
	bool following;

	struct frame frame; /* the last one sent */
	uint64_t serial;
	int64_t moves_at_us, rests_until_us;
};

static void render(struct display *display)
{
	const int64_t began_ns = clock_thread_ns();
	struct frame frame;

	display->moves_at_us = render_scene(display->scene, &frame);
	display->scene->changed = false;

	const int64_t rest_us = (clock_thread_ns() - began_ns) * REST_FACTOR / NS_PER_US;

	display->rests_until_us = clock_now_us() + MIN(rest_us, LONGEST_REST_US);
	if (display->serial && memcmp(&frame, &display->frame, sizeof(frame)) == 0)
		return;
	display->frame = frame;
	display->serial = panel_show(display->panel, &frame);
}

static void update(struct display *display, bool even_if_resting)
{
	struct scene *scene = display->scene;

	scene->now_us = clock_now_us();

	const int64_t scene_due_us = scene_update(scene);

	scene->changed |= scene->now_us >= display->moves_at_us;
	if (scene->changed && !scene_is_half_changed(scene) &&
	    (even_if_resting || scene->now_us >= display->rests_until_us))
		render(display);
	timer_set(display->timer, MIN(scene_due_us, scene->changed ? display->rests_until_us
								   : display->moves_at_us));
	display->ops->on_update(display->context);
}

static void on_timer(evutil_socket_t fd, short what, void *context)
{
	(void)fd, (void)what;
	update(context, false);
}

static void on_panel(evutil_socket_t fd, short what, void *context)
{
	struct display *display = context;
	char name[NAME_SIZE];
	eventfd_t count;

	(void)what;
	eventfd_read(fd, &count);
	while (panel_next_key(display->panel, name)) {
		display->scene->now_us = clock_now_us();
		keys_press(display->scene, name);
		display_poke(display);
	}
	if (display->following)
		display->ops->on_glass(display->context);
}

static void stop_panel(struct display *display)
{
	event_release(display->panel_event);
	if (display->panel)
		panel_stop(display->panel);
	display->panel_event = NULL;
	display->panel = NULL;
}

static bool start_panel(struct display *display, const struct hardware_settings *hardware)
{
	display->hardware = *hardware;
	display->serial = 0;
	display->panel = panel_start(hardware);
	if (display->panel)
		display->panel_event = event_new(display->base, panel_event_fd(display->panel),
						 EV_READ | EV_PERSIST, on_panel, display);
	if (!display->panel_event || event_add(display->panel_event, NULL)) {
		log_critical("cannot start the display: %s", strerror(errno));
		stop_panel(display);
		return false;
	}
	panel_follow_glass(display->panel, display->following);
	display->scene->changed = true;
	display_poke(display);
	return true;
}

struct display *display_create(struct event_base *base, struct scene *scene,
			       const struct hardware_settings *hardware,
			       const struct display_ops *ops, void *context)
{
	struct display *display = malloc(sizeof(*display));

	if (display) {
		*display = (struct display){
			.base = base, .scene = scene, .ops = ops, .context = context
		};
		display->timer = evtimer_new(base, on_timer, display);
	}
	if (display && display->timer && start_panel(display, hardware))
		return display;
	display_destroy(display);
	return NULL;
}

void display_say_goodbye(struct display *display)
{
	if (!display->panel || !display->serial)
		return;
	scene_update(display->scene);
	render_goodbye(display->scene, &display->frame);
	panel_show(display->panel, &display->frame);
}

void display_destroy(struct display *display)
{
	if (!display)
		return;
	stop_panel(display);
	event_release(display->timer);
	free(display);
}

bool display_configure(struct display *display, const struct hardware_settings *hardware)
{
	display_poke(display);
	/* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): its unused bytes are zero */
	if (memcmp(hardware, &display->hardware, sizeof(*hardware)) == 0)
		return true;
	stop_panel(display);
	return start_panel(display, hardware);
}

void display_poke(struct display *display)
{
	event_active(display->timer, EV_TIMEOUT, 0);
}

uint64_t display_flush(struct display *display)
{
	update(display, true);
	return display->serial;
}

void display_follow_glass(struct display *display, bool follow)
{
	if (display->panel && follow != display->following)
		panel_follow_glass(display->panel, follow);
	display->following = follow;
}

struct panel *display_panel(const struct display *display)
{
	return display->panel;
}

const struct hardware_settings *display_hardware(const struct display *display)
{
	return &display->hardware;
}
