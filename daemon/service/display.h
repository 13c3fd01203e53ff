/* Joins the scene to the panel: renders when something changed or is due, and never otherwise. */
#pragma once

#include "config/settings.h"
#include "panel/panel.h"
#include "scene/scene.h"

#include <event2/event.h>

struct display;

struct display_ops {
	/* The scene has been brought up to date. */
	void (*on_update)(void *context);
	/* A frame has landed, while the glass is followed. */
	void (*on_glass)(void *context);
};

/* Borrows base, scene and ops. NULL after logging why. Release with display_destroy(). */
struct display *display_create(struct event_base *base, struct scene *scene,
			       const struct hardware_settings *hardware,
			       const struct display_ops *ops, void *context);

/* Send the last frame. Call it while the clients are still there, for their choice of light. */
void display_say_goodbye(struct display *display);
/* Accepts NULL. */
void display_destroy(struct display *display);

/* Start afresh if the hardware is not the same. False, after logging, if it is left with none. */
bool display_configure(struct display *display, const struct hardware_settings *hardware);

/* The scene may have changed: look once all input that has arrived has been handled. */
void display_poke(struct display *display);

/* Render now if need be, and return the serial number of the newest frame. */
uint64_t display_flush(struct display *display);

void display_follow_glass(struct display *display, bool follow);

/* Borrowed until display_configure(). */
struct panel *display_panel(const struct display *display);
const struct hardware_settings *display_hardware(const struct display *display);
