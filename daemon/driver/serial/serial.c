/* The driver of displays that have commands of their own: starting one, and self-repair. */
#include "common/clock.h"
#include "driver/serial/draw.h"
#include "driver/serial/options.h"

static struct serial_state *state_of(const struct driver *driver)
{
	return CONTAINER_OF(driver, struct serial_state, driver);
}

static struct capabilities capabilities(const struct display_settings *settings)
{
	const struct serial_display *display = serial_display_of(settings);

	return (struct capabilities){
		.controller = display->traits.names[0],
		.rom = rom_names[serial_rom_of(settings)],
		.cols = settings->cols,
		.rows = settings->rows,
		.has_cursor = !display->lacks_cursor,
		.self_lit = display->self_lit,
	};
}

static void init(struct driver *driver)
{
	struct serial_state *state = state_of(driver);
	const struct display_settings *settings = &driver->settings->display;

	state->display = serial_display_of(settings);
	state->target = (struct glyph_target){ serial_rom_of(settings), SLOTS_MAX, settings->rows };
	glyph_encode(&state->target, &driver->frame, &state->coded);
}

static void set_levels(struct driver *driver)
{
	state_of(driver)->display->protocol->set_levels(state_of(driver));
}

static void forget_settings(struct serial_state *state)
{
	for (size_t setting = 0; setting < SETTING_COUNT; setting++)
		state->sent[setting] = UNKNOWN;
	state->cursor_cell = UNKNOWN;
}

static void await_round(struct serial_state *state)
{
	const int64_t period_ns = state->driver.settings->display.heal_ms * NS_PER_MS;

	state->repair_step = 0;
	state->driver.repair_due_ns = period_ns ? clock_now_ns() + period_ns : NEVER;
}

static void start(struct driver *driver, bool after_power_on)
{
	struct serial_state *state = state_of(driver);

	(void)after_power_on;
	if (bus_problem(driver->bus))
		return;
	state->known_glyphs = 0;
	state->counter = NO_COUNTER;
	state->takes_whole_rows = state->display->takes_whole_rows;
	forget_settings(state);
	state->display->protocol->start(state);
	serial_clear(state);
	set_levels(driver);
	serial_draw(state);
	await_round(state);
}

static void show(struct driver *driver)
{
	struct serial_state *state = state_of(driver);

	glyph_encode(&state->target, &driver->frame, &state->coded);
	if (driver->running)
		serial_draw(state);
}

static void repair_settings(struct serial_state *state)
{
	state->driver.checks++;
	if (state->display->protocol->prepare_repair)
		state->display->protocol->prepare_repair(state);
	forget_settings(state);
	/* No source says that a display without a cursor takes the commands for one. */
	if (state->display->lacks_cursor)
		state->sent[SETTING_CURSOR] = CURSOR_NONE;
	set_levels(&state->driver);
}

/* None can be asked what it shows. So a round sends the settings, each glyph and each row again. */
static void repair(struct driver *driver)
{
	struct serial_state *state = state_of(driver);
	const unsigned step = state->repair_step++, cols = driver->frame.cols;

	if (step == 0)
		repair_settings(state);
	else if (step <= SLOTS_MAX)
		state->known_glyphs &= ~(1U << (step - 1));
	for (unsigned col = 0; step > SLOTS_MAX && col < cols; col++)
		state->codes[(step - SLOTS_MAX - 1) * cols + col] = UNKNOWN;
	state->counter = NO_COUNTER;
	serial_draw(state);
	if (step == SLOTS_MAX + driver->frame.rows)
		await_round(state);
}

static int next_press(struct driver *driver)
{
	struct serial_state *state = state_of(driver);

	if (!state->press_count)
		state->display->protocol->listen(state);
	if (!state->press_count)
		return -1;

	const int key = state->presses[0];

	memmove(state->presses, &state->presses[1], --state->press_count);
	return key;
}

static void describe(const struct driver *driver, struct glass *glass)
{
	glyph_describe(&state_of(driver)->target, &driver->frame, &state_of(driver)->coded, glass);
}

static void draw_test_pattern(const struct display_settings *settings, struct frame *frame,
			      FILE *out)
{
	(void)settings;
	fprintf(out,
		"The display should show %u rows of dashes, with a + in every fifth column.\n"
		"Each row starts and ends with its number.\n\n"
		"  Rows that are missing or cut short: [display] size.\n"
		"  Wrong letters, or noise: [bus] speed, or [display] controller.\n"
		"  Nothing, or solid blocks: [display] contrast.\n",
		frame->rows);
}

const struct driver_ops serial_driver = {
	.size = sizeof(struct serial_state),
	.capabilities = capabilities,
	.init = init,
	.start = start,
	.show = show,
	.set_levels = set_levels,
	.repair = repair,
	.next_press = next_press,
	.describe = describe,
	.draw_test_pattern = draw_test_pattern,
};
