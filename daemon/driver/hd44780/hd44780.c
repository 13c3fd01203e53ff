/*
 * The driver of the HD44780's family: self-repair, the test pattern, and the operations that the
 * panel calls. Self-repair works in rounds of short steps, between which frames can be drawn. A
 * round checks or restores the interface's synchronisation, sends the modes again, and rewrites at
 * least half of the memory in place.
 */
#include "driver/hd44780/instructions.h"
#include "driver/hd44780/module.h"
#include <string.h>

struct repair {
	unsigned failed_checks; /* in a row */

	enum { REPAIR_CHECK, REPAIR_SUPPLY, REPAIR_MODES, REPAIR_REWRITE } step;
	int64_t round_began_ns;
	uint64_t round_spent_ns;
	unsigned position, rewritten; /* counting bytes through all memories */
	unsigned unshifts_postponed[CONTROLLERS_MAX];
};

/* A frame should wait no longer than this behind a rewrite. */
#define SLICE_NS (4 * NS_PER_MS)

enum {
	/* A round rewrites more than half of the memory only within this share of its period. */
	BUS_SHARE_PERCENT = 2,
	/* Home makes shifted text jump, so it waits up to this many rounds for a safe moment. */
	UNSHIFT_DELAY_ROUNDS_MAX = 15,
	FAILED_CHECKS_MAX = 3,
};

struct hd44780 {
	struct module module;
	struct repair repair;
};

static struct hd44780 *state_of(const struct driver *driver)
{
	return CONTAINER_OF(driver, struct hd44780, module.driver);
}

static void start(struct driver *driver, bool after_power_on)
{
	module_start(&state_of(driver)->module, after_power_on);
	state_of(driver)->repair.step = REPAIR_CHECK;
	driver_await_round(driver, clock_now_ns());
}

static void check(struct repair *repair, struct module *module)
{
	module->driver.checks++;
	repair->round_began_ns = clock_now_ns();
	repair->round_spent_ns = 0;
	repair->rewritten = 0;
	repair->step = module->options.controller->has_lcd_supply ? REPAIR_SUPPLY : REPAIR_MODES;
	bus_verify(module->driver.bus);
	module_check_power(module);

	const bool is_healthy =
		module->driver.readable ? module_probe_sync(module) : !module->lost_power;

	if (is_healthy || bus_problem(module->driver.bus)) {
		repair->failed_checks = 0;
		return;
	}
	if (++repair->failed_checks == FAILED_CHECKS_MAX) {
		module->ignores_counter = true;
		problem_begin(
			PROBLEM_WIRING, LEVEL_WARNING,
			"the module's address counter was wrong at %d checks in a row, so it is "
			"no longer read. If the text is wrong, check the wires and [display] "
			"controller; if it is right, set [bus] read = no",
			FAILED_CHECKS_MAX);
	}
	log_info("the module lost synchronisation or power, so it is being started again");
	module->driver.repairs++;
	start(&module->driver, false);
}

static bool unshift_is_invisible(const struct module *module, unsigned chip)
{
	return plan_unshift_is_invisible(&module->plan, &module->chips[chip].shadow,
					 module->encoder.pictures[chip].codes);
}

static void unshift(struct repair *repair, struct module *module, unsigned chip)
{
	repair->unshifts_postponed[chip] = 0;
	module->plan.chips = (uint8_t)(1U << chip);
	plan_unshift(&module->plan, &module->chips[chip].shadow,
		     module->encoder.pictures[chip].codes);
}

static void unshift_unless_visible(struct repair *repair, struct module *module, unsigned chip)
{
	struct shadow *shadow = &module->chips[chip].shadow;
	const bool is_moving = shadow->has_shifted;

	shadow->has_shifted = false;
	if (!is_moving || unshift_is_invisible(module, chip) ||
	    repair->unshifts_postponed[chip]++ == UNSHIFT_DELAY_ROUNDS_MAX)
		unshift(repair, module, chip);
}

/* After a frame, sends a Home that was postponed, if it would now be invisible. */
static void unshift_if_postponed(struct repair *repair, struct module *module)
{
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++) {
		if (repair->unshifts_postponed[chip] && unshift_is_invisible(module, chip)) {
			module_hide_cursor(module);
			unshift(repair, module, chip);
			module_finish_repair(module);
		}
	}
}

static void plan_function_set(struct module *module)
{
	module_address_all(module);
	if (!module->driver.readable && module->options.controller->resync)
		module->options.controller->resync(&module->plan, module->function);
	plan_command(&module->plan, module->function);
}

/*
 * After an unnoticed power cycle, this starts the LCD's supply, which must settle before the
 * display is switched on. Frames are drawn meanwhile. The cursor is not hidden here, because that
 * instruction would switch the display on.
 */
static void send_supply(struct repair *repair, struct module *module)
{
	plan_function_set(module);
	module_plan_setup(module, false);
	module_draw(module);
	module->driver.repair_due_ns = clock_now_ns() + FOLLOWER_SETTLES_MS * NS_PER_MS;
	repair->step = REPAIR_MODES;
}

static void send_modes(struct repair *repair, struct module *module)
{
	module_hide_cursor(module);
	plan_function_set(module);
	if (!module->options.controller->has_lcd_supply)
		module_plan_setup(module, false);
	plan_command(&module->plan, ENTRY_MODE | ENTRY_INCREMENT);
	for (unsigned i = 0; i < module->plan.layout.chip_count; i++) {
		struct chip *chip = &module->chips[i];

		chip->control = chip->mode = NO_BYTE;
		chip->shadow.counter.known = false;
		module_plan_switches(module, i);
		unshift_unless_visible(repair, module, i);
	}
	module_finish_repair(module);
	repair->step = REPAIR_REWRITE;
}

static unsigned bytes_per_chip(const struct layout *layout)
{
	unsigned size = 0;

	for (unsigned ram = 0; ram < RAM_COUNT; ram++)
		size += layout->rams[ram].size;
	return size;
}

static void forget_byte(struct module *module, unsigned position)
{
	const struct layout *layout = &module->plan.layout;
	struct shadow *shadow = &module->chips[position / bytes_per_chip(layout)].shadow;
	unsigned index = position % bytes_per_chip(layout), ram = 0;

	while (index >= layout->rams[ram].size)
		index -= layout->rams[ram++].size;
	shadow->rams[ram][index] = NO_BYTE;
}

/* Marks a slice of memory as unknown, so that the planner writes again what is in view. */
static void rewrite(struct repair *repair, struct module *module)
{
	const struct plan *plan = &module->plan;
	const unsigned total = bytes_per_chip(&plan->layout) * plan->layout.chip_count;
	const uint64_t allowance_ns =
		(uint64_t)module->options.heal_ms * NS_PER_MS / 100 * BUS_SHARE_PERCENT;
	const unsigned goal = repair->round_spent_ns < allowance_ns ? total : total / 2;

	if (repair->rewritten >= goal) {
		repair->step = REPAIR_CHECK;
		driver_await_round(&module->driver, repair->round_began_ns);
		return;
	}
	module_hide_cursor(module);
	for (int64_t slice_ns = 0; slice_ns < SLICE_NS && repair->rewritten < goal;
	     slice_ns += plan->costs.data_ns, repair->rewritten++) {
		forget_byte(module, repair->position);
		repair->position = (repair->position + 1) % total;
	}
	module_finish_repair(module);
}

static void repair_step(struct driver *driver)
{
	static void (*const steps[])(struct repair *, struct module *) = {
		[REPAIR_CHECK] = check,
		[REPAIR_SUPPLY] = send_supply,
		[REPAIR_MODES] = send_modes,
		[REPAIR_REWRITE] = rewrite,
	};
	struct hd44780 *state = state_of(driver);
	const uint64_t before_ns = state->module.spent_ns;

	steps[state->repair.step](&state->repair, &state->module);
	state->repair.round_spent_ns += state->module.spent_ns - before_ns;
}

/*
 * In the test pattern, a wrong size, a wrong ROM and swapped data lines each spoil a different
 * part. Each of these letters sets a different one of the four data lines in its low half.
 */
static const char line_letters[] = "ABDH";
/* No two ROMs show all of these alike. */
static const uint8_t rom_codes[] = { 0xb1, 0x5c, 0xe4, 0x7e, 0xb6, 0x80 };

static const char advice[] =
	"Size: each row starts with its number and ends with the same number.\n"
	"  A row that is missing, cut short or out of order means a wrong [display] size.\n"
	"  If only the left half of a 16x1 shows, change [display] layout.\n"
	"Data lines: the first row goes on with ABDH.\n"
	"  Other letters there, or only noise, mean that data lines are swapped or loose.\n"
	"  Solid blocks or nothing: check the contrast, then the rs and e pins or the board.\n"
	"ROM: the signs after ABDH are raw codes. If they alone differ from the above,\n"
	"  set [display] rom to the one that matches:\n";

static void print_cells(FILE *out, enum rom_id rom, const struct frame *frame, unsigned row,
			unsigned from_col, unsigned count)
{
	char utf8[LETTER_UTF8_SIZE];

	for (unsigned col = from_col; col < from_col + count; col++) {
		letter_to_utf8(glyph_draw_cell(rom, &frame->cells[row][col]).letter, utf8);
		fputs(utf8, out);
	}
	fputc('\n', out);
}

static void draw_test_pattern(const struct display_settings *display, struct frame *frame,
			      FILE *out)
{
	const struct module_options options = options_from(display);
	const unsigned signs_at = 1 + (unsigned)strlen(line_letters);
	const unsigned sign_count = MIN((unsigned)COUNT_OF(rom_codes), frame->cols - 1 - signs_at);

	for (unsigned col = 1; col < signs_at; col++)
		frame->cells[0][col].letter = (letter_t)line_letters[col - 1];
	for (unsigned i = 0; i < sign_count; i++)
		frame->cells[0][signs_at + i].letter = LETTER_RAW | rom_codes[i];
	fputs("The module should show:\n\n", out);
	for (unsigned row = 0; row < frame->rows; row++) {
		fputs("    ", out);
		print_cells(out, options.rom, frame, row, 0, frame->cols);
	}
	fprintf(out, "\n%s", advice);
	for (enum rom_id rom = 0; rom < ROM_COUNT; rom++) {
		if (!(options.controller->roms >> rom & 1))
			continue;
		fprintf(out, "    %-11s", rom_names[rom]);
		print_cells(out, rom, frame, 0, signs_at, sign_count);
	}
}

static struct capabilities capabilities(const struct hardware_settings *hardware)
{
	const struct module_options options = options_from(&hardware->display);

	return (struct capabilities){
		.rom = rom_names[options.rom],
		.graphic = options.graphic,
		.has_cursor = !options.graphic,
		.self_lit = options.controller->self_lit,
	};
}

static void init(struct driver *driver)
{
	module_init(&state_of(driver)->module, options_from(&driver->settings->display));
}

static void show(struct driver *driver)
{
	struct hd44780 *state = state_of(driver);

	encoder_encode(&state->module.encoder, &driver->frame);
	if (!driver->running)
		return;
	module_draw(&state->module);
	unshift_if_postponed(&state->repair, &state->module);
}

static void set_levels(struct driver *driver)
{
	module_set_levels(&state_of(driver)->module);
}

static void describe(const struct driver *driver, struct glass *glass)
{
	encoder_describe(&state_of(driver)->module.encoder, &driver->frame, glass);
}

const struct driver_ops hd44780_driver = {
	.size = sizeof(struct hd44780),
	.capabilities = capabilities,
	.init = init,
	.start = start,
	.show = show,
	.set_levels = set_levels,
	.repair = repair_step,
	.describe = describe,
	.draw_test_pattern = draw_test_pattern,
};
