/* Whether the display is lit: what has a say in it, and the one function that decides. */
#pragma once

#include "scene/types.h"

/* Why nothing can be seen. Where several reasons hold, the first counts. */
enum darkness { DARK_NO, DARK_POWER, DARK_SLEEP, DARK_BACKLIGHT, DARK_BRIGHTNESS, DARKNESS_COUNT };

struct light_inputs {
	const struct scene_settings *settings;
	bool self_lit, dimmable, has_pixels; /* facts of the display */
	bool powered_off, asleep;	     /* it is never asleep while an alert shows */
	struct light_override timed, permanent;
	struct backlight_request client, screen; /* of the screen in view */
	bool is_guests;				 /* that screen is a guest's */
	bool is_alert;				 /* it is an alert, and not a guest's */
	bool is_goodbye;			 /* the daemon is exiting */
	bool is_in_pulse; /* now is the moment at which a pulse inverts the light */
};

struct lighting {
	struct levels levels;
	bool powered;
	bool is_lit; /* the light is on and shines; the glow of off_brightness does not count */
	enum pulse pulse; /* that is in force, and so decides when is_in_pulse holds */
	enum darkness darkness;
};

/* A pure function. */
struct lighting light_decide(struct light_inputs inputs);

/* The inputs as they are now, between pulses. They borrow the scene's settings. */
struct light_inputs light_inputs_of(const struct scene *scene);

/* The reason in one word, then the cure. Empty if the display can be seen. */
const char *light_explain_darkness(const struct scene *scene);

/* The time until the display sleeps starts afresh. */
void light_wake(struct scene *scene);

/* With a time other than 0, the permanent override returns after it. */
void light_set_override(struct scene *scene, struct light_override override, int64_t time_ms);

/* End a timed override, and sleep or wake, if that is due. Returns when to call again, or NEVER. */
int64_t light_update(struct scene *scene);
