/* Connects the scene to the panel, and renders a frame only when something changed or is due. */
#pragma once

#include "base/timer.h"
#include "panel/panel.h"
#include "scene/scene.h"

struct display {
	/* The owner sets these, and zeroes the rest. */
	struct event_base *base;
	struct scene *scene;
	void (*on_update)(void *context); /* called after each update of the scene */
	void (*on_glass)(void *context);  /* called when the glass may have changed */
	void *context;

	struct panel *panel; /* NULL while it is stopped */
	struct event panel_event;
	struct timer timer;
	uint64_t frame_number; /* of the last frame sent */
	int64_t moves_at_us;   /* when the picture next changes by itself, as by scrolling */
	int64_t not_before_us; /* the end of the pause after a render */
};

/* Starts the panel, or gives it new settings. On failure it logs why, and stops the panel. */
bool display_configure(struct display *display, const struct hardware_settings *hardware);
/* Shows the goodbye frame. Call it before closing the clients, whose backlight requests count. */
void display_say_goodbye(struct display *display);
void display_stop(struct display *display);

/* Arranges an update of the scene, once all input that has arrived has been handled. */
void display_schedule_update(struct display *display);
/* Renders at once if the scene has changed, and returns the number of the newest frame. */
uint64_t display_flush(struct display *display);

/* Handles a key of the module or of an input device. The context is the display. */
void display_press_key(void *context, const char *name);
