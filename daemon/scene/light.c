/*
 * The first of these that has a say switches the light. docs/displays.md has the same table.
 *
 *   1. goodbye_light, once the daemon exits. Its "off" leaves no glow to burn into a pixel display
 *   2. an alert, if alert_light lets it switch on what the rest would leave off
 *   3. a script's timed override
 *   4. sleep, which also takes away the glow of off_brightness
 *   5. a script's permanent override
 *   6. the configuration's backlight
 *   7. the client of the screen in view, then that screen; but not a guest's, where the light is
 *      the display itself
 *
 * If none has, the light is on. Whatever the light does, "power off" hides the text, and so does a
 * brightness of 0 on a display that shines by itself.
 */
#include "scene/light.h"

struct light_switch {
	enum light light;
	enum pulse pulse;
	bool sleeps;
};

static bool is_open(struct backlight_request request)
{
	return request.state == CHOICE_OPEN && request.pulse == PULSE_NONE;
}

/* Applies rules 6 and 7 of the list at the top of this file. */
static struct backlight_request winning_request(const struct light_inputs *in)
{
	const struct backlight_request configured = { in->settings->backlight, PULSE_NONE };

	if (!is_open(configured) ||
	    (in->is_guests && (in->self_lit || in->settings->light_is_power)))
		return configured;
	return is_open(in->client) ? in->screen : in->client;
}

/* Applies every rule except rule 2, which is for alerts. */
static struct light_switch switch_of(const struct light_inputs *in)
{
	const enum choice goodbye = in->is_goodbye ? in->settings->goodbye_light : CHOICE_OPEN;
	const struct backlight_request request = winning_request(in);
	const enum light on = in->settings->color;

	if (goodbye != CHOICE_OPEN)
		return (struct light_switch){ .light = goodbye == CHOICE_ON ? on : LIGHT_OFF,
					      .sleeps = goodbye == CHOICE_OFF &&
							(in->asleep || in->has_pixels) };
	if (in->timed.in_force)
		return (struct light_switch){ .light = in->timed.light };
	if (in->asleep)
		return (struct light_switch){ .light = LIGHT_OFF, .sleeps = true };
	if (in->permanent.in_force)
		return (struct light_switch){ .light = in->permanent.light };
	return (struct light_switch){ .light = request.state == CHOICE_OFF ? LIGHT_OFF : on,
				      .pulse = request.pulse };
}

static unsigned brightness_of(const struct light_inputs *in, bool is_on)
{
	if (!in->dimmable)
		return is_on ? 100 : 0;
	return in->settings->percent[is_on ? ADJUST_BRIGHTNESS : ADJUST_OFF_BRIGHTNESS];
}

/* A light that is off keeps the colour that it will have again, since a display may save it. */
static enum light color_of(const struct light_inputs *in, enum light light)
{
	if (light != LIGHT_OFF)
		return light;
	return in->permanent.light != LIGHT_OFF ? in->permanent.light : in->settings->color;
}

/* An LCD can be read without its light, and an OLED that cannot be dimmed ignores the switch. */
static bool is_readable(const struct light_inputs *in, bool is_on)
{
	if (!is_on && in->settings->light_is_power)
		return false;
	return !(in->self_lit && in->dimmable) || brightness_of(in, is_on) > 0;
}

static bool alert_switches_on(const struct light_inputs *in)
{
	const enum alert_light setting = in->settings->alert_light;

	/* With an off_brightness above the brightness, switching on would hide the alert. */
	if (!in->is_alert || in->is_goodbye || (is_readable(in, false) && !is_readable(in, true)))
		return false;
	return setting == ALERT_LIGHT_AUTO ? !is_readable(in, false) : setting == ALERT_LIGHT_YES;
}

struct lighting light_decide(struct light_inputs in)
{
	const struct light_switch wish = switch_of(&in);
	const bool is_inverted = wish.pulse != PULSE_NONE && in.is_in_pulse;
	const bool is_on = (wish.light != LIGHT_OFF || alert_switches_on(&in)) != is_inverted;
	const unsigned brightness = wish.sleeps ? 0 : brightness_of(&in, is_on);
	struct lighting lighting = {
		.levels = { .color = color_of(&in, wish.light),
			    .brightness_percent = brightness,
			    .contrast_percent = in.settings->percent[ADJUST_CONTRAST],
			    .lit_percent = brightness_of(&in, true) },
		.powered =
			!in.powered_off && is_readable(&in, is_on) && !(wish.sleeps && in.self_lit),
		.pulse = wish.pulse,
	};

	/* An LCD's backlight does not depend on the power. */
	lighting.is_lit = brightness && brightness == lighting.levels.lit_percent &&
			  (lighting.powered || !(in.self_lit || in.settings->light_is_power));
	if (in.powered_off)
		lighting.darkness = DARK_POWER;
	else if (wish.sleeps)
		lighting.darkness = DARK_SLEEP;
	else if (!lighting.powered)
		lighting.darkness = is_on ? DARK_BRIGHTNESS : DARK_BACKLIGHT;
	return lighting;
}

struct light_inputs light_inputs_of(const struct scene *scene)
{
	const struct screen *screen = scene->rotation.visible;

	return (struct light_inputs){
		.settings = &scene->settings,
		.self_lit = scene->display.self_lit,
		.dimmable = scene->display.adjustable[ADJUST_BRIGHTNESS],
		.has_pixels = scene->display.grid.height > 0,
		.powered_off = scene->light.powered_off,
		.asleep = scene->light.asleep,
		.timed = scene->light.timed,
		.permanent = scene->light.permanent,
		.client = screen->owner->backlight,
		.screen = screen->backlight,
		.is_guests = screen_is_guests(screen),
		.is_alert = screen->rank == RANK_ALERT,
	};
}

const char *light_explain_darkness(const struct scene *scene)
{
	static const char *const explanations[DARKNESS_COUNT] = {
		[DARK_NO] = "",
		[DARK_POWER] = "power is off; run glyphctl power on",
		[DARK_SLEEP] = "sleep has begun; press a key, or draw with --wake",
		[DARK_BACKLIGHT] = "backlight is off; run glyphctl backlight on",
		[DARK_BRIGHTNESS] = "brightness is 0; run glyphctl brightness 50",
	};

	return explanations[light_decide(light_inputs_of(scene)).darkness];
}

void light_wake(struct scene *scene)
{
	scene->light.woken_us = scene->now_us;
}

void light_set_override(struct scene *scene, struct light_override override, int64_t time_ms)
{
	scene->light.timed = time_ms ? override : (struct light_override){ 0 };
	scene->light.timed_ends_us = scene->now_us + time_ms * US_PER_MS;
	if (!time_ms)
		scene->light.permanent = override;
	light_wake(scene);
	scene->changed = true;
}

static int64_t update_sleep(struct scene *scene)
{
	struct light_state *light = &scene->light;
	const int64_t now_us = scene->now_us, sleep_us = scene->settings.sleep_ms * US_PER_MS;
	const int64_t period_us = scene->settings.wake_every_ms * US_PER_MS;
	const bool stays_awake = scene->rotation.visible->priority >= PRIORITY_ALERT || !sleep_us;

	/* The time counts from the end of an alert, which only the next update notices. */
	if (stays_awake || light->woken_us == NEVER)
		light->woken_us = stays_awake ? NEVER : now_us;
	else if (period_us)
		light->woken_us = now_us - (now_us - light->woken_us) % period_us;

	const int64_t sleeps_us = stays_awake ? NEVER : light->woken_us + sleep_us;

	scene->changed |= light->asleep != (now_us >= sleeps_us);
	light->asleep = now_us >= sleeps_us;
	if (!light->asleep)
		return sleeps_us;
	return period_us ? light->woken_us + period_us : NEVER;
}

int64_t light_update(struct scene *scene)
{
	struct light_state *light = &scene->light;
	const int64_t sleep_changes_us = update_sleep(scene);

	if (light->timed.in_force && light->timed_ends_us <= scene->now_us) {
		light->timed.in_force = false;
		scene->changed = true;
	}
	return MIN(sleep_changes_us, light->timed.in_force ? light->timed_ends_us : NEVER);
}
