/* Joins the scene to the panel: renders when something changed or is due, and never otherwise. */
#pragma once

#include "base/timer.h"
#include "panel/panel.h"
#include "scene/scene.h"

struct display {
	/* The owner sets these, and zeroes the rest. */
	struct event_base *base;
	struct scene *scene;
	void (*on_update)(void *context); /* the scene has been brought up to date */
	void (*on_glass)(void *context);  /* the glass may have changed */
	void *context;

	struct panel *panel; /* NULL while it is stopped */
	struct event panel_event;
	struct timer timer;
	uint64_t frame_number; /* of the last frame sent */
	int64_t moves_at_us, not_before_us;
};

/* Start the panel, or give it new settings. On failure it logs why, and stops the panel. */
bool display_configure(struct display *display, const struct hardware_settings *hardware);
/* Send the last frame. Call it while the clients are still there, for their choice of light. */
void display_say_goodbye(struct display *display);
void display_stop(struct display *display);

/* The scene may have changed: update once all input that has arrived has been handled. */
void display_schedule_update(struct display *display);
/* Render now if need be, and return the number of the newest frame. */
uint64_t display_flush(struct display *display);

/* A key has been pressed on the module or on an input device. The context is the display. */
void display_press_key(void *context, const char *name);
