/*
 * The driver of displays that have commands of their own. It keeps track of what the display holds,
 * sends the fewest bytes that make it show a frame, and repairs it. The bytes of each command come
 * from the display's struct serial_protocol.
 */
#include "driver/serial/serial.h"
#include "bus/serial_port.h"
#include <ctype.h>

static bool is_saved(const struct serial_state *state, enum display_setting setting)
{
	if (bus_is_virtual(&state->driver.settings->bus))
		return false;
	if (setting == SETTING_LIGHT || setting == SETTING_CURSOR)
		return state->saving == SAVES_ALL_SETTINGS;
	return state->saving != SAVES_NOTHING;
}

bool serial_state_claim(struct serial_state *state, enum display_setting setting, unsigned value)
{
	if (is_saved(state, setting))
		return wear_limit_claim(state->driver.bus, setting, &value, clock_now_ns());
	if (state->sent[setting] == (int)value)
		return false;
	state->sent[setting] = (int)value;
	return true;
}

bool serial_state_press(struct serial_state *state, unsigned code)
{
	const struct bus_settings *bus = &state->driver.settings->bus;

	for (size_t key = 0; key < bus->key_count; key++) {
		const struct pin *pin = &bus->keys[key].pin;

		if (code != (*pin->line ? (unsigned)toupper(*pin->line) : pin->number))
			continue;
		if (state->press_count < PRESSES_MAX)
			state->presses[state->press_count++] = (uint8_t)key;
		return true;
	}
	return false;
}

void serial_state_send(struct serial_state *state, const uint8_t *bytes, size_t count)
{
	struct bus *bus = state->driver.bus;

	serial_port_write(bus, bytes, count, 0);
	bus->transfers += bus->error ? 0 : count;
}

static struct ram ram_of(const struct serial_state *state)
{
	const struct frame *frame = &state->driver.frame;

	return (struct ram){ frame->cols * frame->rows, frame->cols, false };
}

static void fill_with_blanks(int16_t codes[RAM_MAX])
{
	for (size_t i = 0; i < RAM_MAX; i++)
		codes[i] = ' ';
}

static void clear_display(struct serial_state *state)
{
	state->display->protocol->clear(state);
	fill_with_blanks(state->codes);
}

static struct runs find_runs(const struct serial_state *state, const int16_t *held,
			     const uint8_t *wanted, int counter)
{
	const struct ram ram = ram_of(state);
	const struct run_costs costs = { .byte = 1, .jump = state->display->protocol->jump_bytes };
	bool changes[RAM_MAX] = { 0 };
	struct runs runs;

	for (unsigned cell = 0; cell < ram.size; cell++) {
		changes[cell] |= held[cell] != wanted[cell];
		if (held[cell] != wanted[cell] && state->takes_whole_rows)
			memset(&changes[cell - cell % ram.line_length], true, ram.line_length);
	}
	runs_find(&runs, &ram, &costs, changes, counter);
	return runs;
}

/* Clear may be used only if no cell would blink, and none is merely being repaired. */
static bool may_clear(const struct serial_state *state, const uint8_t *wanted)
{
	for (unsigned cell = 0; cell < ram_of(state).size; cell++)
		if (state->codes[cell] == UNKNOWN ||
		    (state->codes[cell] == wanted[cell] && wanted[cell] != ' '))
			return false;
	return true;
}

static struct runs clear_if_cheaper(struct serial_state *state, const uint8_t *wanted)
{
	const struct runs in_place = find_runs(state, state->codes, wanted, state->counter);
	int16_t blanks[RAM_MAX];

	if (!in_place.cost || !may_clear(state, wanted))
		return in_place;
	fill_with_blanks(blanks);

	const struct runs after_clear = find_runs(state, blanks, wanted, NO_COUNTER);

	if (after_clear.cost + state->display->protocol->clear_bytes >= in_place.cost)
		return in_place;
	clear_display(state);
	return after_clear;
}

static void write_cells(struct serial_state *state, const uint8_t *wanted)
{
	const struct ram ram = ram_of(state);
	const struct runs runs = clear_if_cheaper(state, wanted);

	for (unsigned done = 0, length = 0; done < ram.size; done += MAX(length, 1), length = 0) {
		const unsigned first = (runs.start + done) % ram.size;
		const unsigned room =
			MIN(ram.line_length - first % ram.line_length, ram.size - done);

		for (; length < room && runs.bytes[first + length]; length++)
			state->codes[first + length] = wanted[first + length];
		if (length)
			state->display->protocol->write(state, first, &wanted[first], length);
	}
}

static bool is_among(int code, unsigned slots)
{
	return code >= 0 && code < SLOTS_MAX && slots >> code & 1;
}

/* Before a glyph in view is redefined, takes it out of the cells that will not keep it. */
static void vacate_glyphs(struct serial_state *state, const uint8_t *wanted, unsigned changing)
{
	uint8_t meanwhile[RAM_MAX];
	bool is_needed = false;

	for (unsigned cell = 0; cell < ram_of(state).size; cell++) {
		const int16_t held = state->codes[cell];
		const bool must_go = held != wanted[cell] && is_among(held, changing);

		is_needed |= must_go;
		meanwhile[cell] = wanted[cell];
		if (is_among(wanted[cell], changing))
			meanwhile[cell] = must_go || held == UNKNOWN ? ' ' : (uint8_t)held;
	}
	if (is_needed)
		write_cells(state, meanwhile);
}

static void define_glyphs(struct serial_state *state, const uint8_t *wanted)
{
	const struct slots *slots = &state->coded.slots[0];
	unsigned changing = slots->used & ~state->known_glyphs;

	for (unsigned slot = 0; slot < SLOTS_MAX; slot++)
		if (!dots_equal(&slots->dots[slot], &state->glyphs[slot]))
			changing |= slots->used & 1U << slot;
	vacate_glyphs(state, wanted, changing);
	for (unsigned slot = 0; slot < SLOTS_MAX; slot++) {
		if (changing >> slot & 1) {
			state->display->protocol->define_glyph(state, slot, &slots->dots[slot]);
			state->glyphs[slot] = slots->dots[slot];
		}
	}
	state->known_glyphs |= changing;
}

/* These displays cannot be switched off, so they show blanks instead. */
static void draw(struct serial_state *state)
{
	const struct frame *frame = &state->driver.frame;
	const struct cursor *cursor = &frame->cursor;
	const bool is_on = frame->power == POWER_ON;
	const bool has_cursor = is_on && cursor->col < frame->cols && cursor->row < frame->rows;
	uint8_t wanted[RAM_MAX];

	memset(wanted, ' ', sizeof(wanted));
	for (size_t row = 0; is_on && row < frame->rows; row++)
		memcpy(&wanted[row * frame->cols], state->coded.codes[row], frame->cols);
	if (is_on)
		define_glyphs(state, wanted);
	write_cells(state, wanted);
	state->display->protocol->set_cursor(state, has_cursor ? cursor->shape : CURSOR_NONE,
					     cursor->row * frame->cols + cursor->col);
}

static struct serial_state *state_of(const struct driver *driver)
{
	return CONTAINER_OF(driver, struct serial_state, driver);
}

static struct capabilities capabilities(const struct hardware_settings *hardware)
{
	const struct serial_display *display = serial_display_of(&hardware->display);

	return (struct capabilities){
		.rom = rom_names[serial_rom_of(&hardware->display)],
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
	clear_display(state);
	set_levels(driver);
	draw(state);
	state->repair_step = 0;
	driver_await_round(driver, clock_now_ns());
}

static void show(struct driver *driver)
{
	struct serial_state *state = state_of(driver);

	glyph_encode(&state->target, &driver->frame, &state->coded);
	if (driver->running)
		draw(state);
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

/*
 * No such display can be asked what it shows. So a round of self-repair sends the settings, each
 * glyph and each row again, one in each step.
 */
static void repair(struct driver *driver)
{
	struct serial_state *state = state_of(driver);
	const unsigned step = state->repair_step, cols = driver->frame.cols;

	if (step == 0)
		repair_settings(state);
	else if (step <= SLOTS_MAX)
		state->known_glyphs &= ~(1U << (step - 1));
	for (unsigned col = 0; step > SLOTS_MAX && col < cols; col++)
		state->codes[(step - SLOTS_MAX - 1) * cols + col] = UNKNOWN;
	state->counter = NO_COUNTER;
	draw(state);
	state->repair_step = step < SLOTS_MAX + driver->frame.rows ? step + 1 : 0;
	if (!state->repair_step)
		driver_await_round(driver, clock_now_ns());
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
