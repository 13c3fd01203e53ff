/* Every combination of inputs, against the table in docs/displays.md; and the times of sleep. */
#include "scene/light.h"
#include "stage.h"
#include "unit.h"

enum { NO_SAY = -1 };

/* Takes the next digit of a case's number. */
static unsigned pick(unsigned *number, unsigned count)
{
	const unsigned digit = *number % count;

	*number /= count;
	return digit;
}

static struct light_override pick_override(unsigned *number, enum light color)
{
	const struct light_override choices[] = { { false, LIGHT_OFF },
						  { true, LIGHT_OFF },
						  { true, color } };

	return choices[pick(number, COUNT_OF(choices))];
}

static struct backlight_request pick_request(unsigned *number)
{
	const enum choice state = pick(number, CHOICE_COUNT);

	return (struct backlight_request){ state, pick(number, 2) ? PULSE_BLINK : PULSE_NONE };
}

/* False once the number is beyond the last case. */
static bool make_case(unsigned number, struct light_inputs *in, struct scene_settings *settings)
{
	const unsigned display = pick(&number, 5), shown = pick(&number, 5);
	const unsigned goodbye = pick(&number, 1 + CHOICE_COUNT);

	settings->color = LIGHT_GREEN;
	settings->goodbye_light = goodbye % CHOICE_COUNT;
	settings->backlight = pick(&number, CHOICE_COUNT);
	settings->alert_light = pick(&number, 3);
	settings->light_is_power = pick(&number, 2);
	settings->percent[ADJUST_BRIGHTNESS] = pick(&number, 2) * 60;
	settings->percent[ADJUST_OFF_BRIGHTNESS] = pick(&number, 2) * 10;
	*in = (struct light_inputs){
		.settings = settings,
		.dimmable = display == 1 || display >= 3,
		.self_lit = display >= 2,
		.has_pixels = display == 4,
		.is_guests = shown == 1 || shown == 2,
		.asleep = shown == 2 || shown == 3,
		.is_alert = shown == 4,
		.is_goodbye = goodbye < CHOICE_COUNT,
	};
	in->powered_off = pick(&number, 2);
	in->timed = pick_override(&number, LIGHT_RED);
	in->permanent = pick_override(&number, LIGHT_BLUE);
	in->client = pick_request(&number);
	in->screen = pick_request(&number);
	return number == 0;
}

static int say_of(enum choice choice)
{
	const int says[] = {
		[CHOICE_OPEN] = NO_SAY, [CHOICE_OFF] = LIGHT_OFF, [CHOICE_ON] = LIGHT_GREEN
	};

	return says[choice];
}

static int say_of_request(struct backlight_request request)
{
	return request.pulse && request.state == CHOICE_OPEN ? LIGHT_GREEN : say_of(request.state);
}

enum row { GOODBYE, TIMED, SLEEP, PERMANENT, FILE_SETTING, CLIENT, SCREEN, NOBODY };

/* The table, but for the alert's row. */
static enum row first_say(const struct light_inputs *in, enum light *light)
{
	const bool is_ignored = in->is_guests && (in->self_lit || in->settings->light_is_power);
	const int says[] = {
		[GOODBYE] = in->is_goodbye ? say_of(in->settings->goodbye_light) : NO_SAY,
		[TIMED] = in->timed.in_force ? (int)in->timed.light : NO_SAY,
		[SLEEP] = in->asleep ? LIGHT_OFF : NO_SAY,
		[PERMANENT] = in->permanent.in_force ? (int)in->permanent.light : NO_SAY,
		[FILE_SETTING] = say_of(in->settings->backlight),
		[CLIENT] = is_ignored ? NO_SAY : say_of_request(in->client),
		[SCREEN] = is_ignored ? NO_SAY : say_of_request(in->screen),
		[NOBODY] = LIGHT_GREEN,
	};
	enum row row = 0;

	while (says[row] == NO_SAY)
		row++;
	*light = (enum light)says[row];
	return row;
}

static void check_case(const struct light_inputs *in)
{
	const struct scene_settings *settings = in->settings;
	const unsigned on_percent = in->dimmable ? settings->percent[ADJUST_BRIGHTNESS] : 100;
	const unsigned glow_percent = in->dimmable ? settings->percent[ADJUST_OFF_BRIGHTNESS] : 0;
	const bool needs_level = in->self_lit && in->dimmable;
	const bool hidden_on = needs_level && !on_percent;
	const bool hidden_off = settings->light_is_power || (needs_level && !glow_percent);
	enum light light;
	const enum row row = first_say(in, &light);
	const bool alert_lights =
		in->is_alert && !in->is_goodbye && settings->alert_light != ALERT_LIGHT_NO &&
		(hidden_off || (settings->alert_light == ALERT_LIGHT_YES && !hidden_on));
	const bool is_on = light != LIGHT_OFF || alert_lights;
	const bool no_glow =
		row == SLEEP || (row == GOODBYE && !is_on && (in->has_pixels || in->asleep));
	const bool hidden = (is_on ? hidden_on : hidden_off) || (no_glow && in->self_lit);
	const enum pulse pulses[NOBODY + 1] = {
		[CLIENT] = in->client.pulse, [SCREEN] = in->screen.pulse
	};
	const struct lighting got = light_decide(*in);
	enum darkness darkness = DARK_NO;

	if (hidden)
		darkness = is_on ? DARK_BRIGHTNESS : DARK_BACKLIGHT;
	if (no_glow)
		darkness = DARK_SLEEP;
	if (in->powered_off)
		darkness = DARK_POWER;
	assert_int_equal(got.darkness, darkness);
	assert_int_equal(got.powered, !hidden && !in->powered_off);
	assert_int_equal(got.levels.brightness_percent,
			 is_on ? on_percent : (no_glow ? 0 : glow_percent));
	assert_int_equal(got.levels.lit_percent, on_percent);
	assert_int_equal(got.pulse, pulses[row]);
	if (light == LIGHT_OFF)
		light = in->permanent.light == LIGHT_BLUE ? LIGHT_BLUE : LIGHT_GREEN;
	assert_int_equal(got.levels.color, light);

	struct light_inputs pulsing = *in;

	pulsing.is_in_pulse = true;
	if (got.pulse)
		assert_int_equal(light_decide(pulsing).levels.brightness_percent,
				 is_on ? glow_percent : on_percent);
}

static void every_case_follows_the_manuals_table(void **state)
{
	static struct scene_settings settings;
	struct light_inputs in;
	unsigned number = 0;

	(void)state;
	for (; make_case(number, &in, &settings); number++)
		check_case(&in);
	assert_int_equal(number, 4665600);
}

static void pass(struct stage *stage, int64_t seconds, bool is_lit)
{
	stage_advance(stage, seconds * US_PER_S);
	assert_int_equal(stage->frame.levels.brightness_percent, is_lit ? 100 : 0);
}

static void it_wakes_once_a_period_counted_from_the_last_waking(void **state)
{
	static struct stage stage;
	struct settings settings;

	(void)state;
	stage_configure(&settings, "[screens]\nsleep = 10s\nwake_every = 1min");
	stage_open(&stage, &settings);
	for (int second = 1; second < 200; second++)
		pass(&stage, 1, second % 60 < 10);
	assert_int_equal(scene_update(stage.scene), 240 * US_PER_S);
	stage_send(&stage, "display_wake");
	for (int second = 1; second <= 120; second++)
		pass(&stage, 1, second % 60 < 10);
	pass(&stage, 3605, true);
	pass(&stage, 5, false);
	stage_send(&stage, "begin\ndisplay_wake\nscreen_del missing\ncommit");
	pass(&stage, 1, false);
	stage_close(&stage);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_case_follows_the_manuals_table),
		cmocka_unit_test(it_wakes_once_a_period_counted_from_the_last_waking),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
