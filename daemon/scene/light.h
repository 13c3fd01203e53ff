/* Decides whether the display is lit. The top of light.c lists the rules in their order. */
#pragma once

#include "scene/types.h"

/* The reason why nothing can be seen. Where several reasons hold, the first in this list counts. */
enum darkness { DARK_NO, DARK_POWER, DARK_SLEEP, DARK_BACKLIGHT, DARK_BRIGHTNESS, DARKNESS_COUNT };

struct light_inputs {
	const struct scene_settings *settings;
	bool self_lit, dimmable, has_pixels; /* facts of the display */
	bool powered_off, asleep;	     /* never asleep while an alert shows */
	struct light_override timed, permanent;
	struct backlight_request client, screen; /* of the screen in view */
	bool is_guests;				 /* the screen in view is a guest's */
	bool is_alert;	  /* the screen in view is an alert, and not a guest's */
	bool is_goodbye;  /* the daemon is exiting */
	bool is_in_pulse; /* now is the moment at which a pulse inverts the light */
};

struct lighting {
	struct levels levels;
	bool powered;
	bool is_lit; /* the light is on and shines; the glow of off_brightness does not count */
	enum pulse pulse; /* the pulse in force, which decides when is_in_pulse holds */
	enum darkness darkness;
};

/* The result depends on the inputs alone. */
struct lighting light_decide(struct light_inputs inputs);

/* Returns the present inputs, with is_in_pulse false. They borrow the scene's settings. */
struct light_inputs light_inputs_of(const struct scene *scene);

/*
 * Returns why the display is dark and how to light it, or "" if it can be seen. The first word
 * names the reason.
 */
const char *light_explain_darkness(const struct scene *scene);

/* Restarts the time until the display sleeps. */
void light_wake(struct scene *scene);

/* Sets a timed override, or the permanent override if time_ms is 0. */
void light_set_override(struct scene *scene, struct light_override override, int64_t time_ms);

/* Ends a timed override, and sleeps or wakes, as is due. Returns when to call again, or NEVER. */
int64_t light_update(struct scene *scene);
