#include "driver/hd44780/repair.h"

#include "base/log.h"
#include "common/clock.h"
#include "driver/hd44780/instructions.h"
#include "driver/hd44780/text_plan.h"

/* The longest that a frame should wait behind a rewrite. */
#define SLICE_NS (4 * NS_PER_MS)

enum {
	/* Beyond half of the memory, a round goes on only within this share of its period. */
	BUS_SHARE_PERCENT = 2,
	/* Home makes shifted text jump, so it waits up to this many rounds for a safe moment. */
	UNSHIFT_DELAY_ROUNDS_MAX = 15,
	FAILED_CHECKS_MAX = 3,
};

static int64_t period_ns(const struct module *module)
{
	return module->options.heal_ms * NS_PER_MS;
}

static void await_round(struct repair *repair, struct module *module, int64_t from_ns)
{
	repair->step = REPAIR_CHECK;
	module->driver.repair_due_ns = period_ns(module) ? from_ns + period_ns(module) : NEVER;
}

void repair_restart(struct repair *repair, struct module *module)
{
	await_round(repair, module, clock_now_ns());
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
		module->driver.readable ? module_in_sync(module) : !module->lost_power;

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
	module_start(module, false);
	repair_restart(repair, module);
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

void repair_catch_up(struct repair *repair, struct module *module)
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
	if (!module->driver.readable)
		module->options.controller->resync(&module->plan, module->function);
	plan_command(&module->plan, module->function);
}

/*
 * After a power cycle that nobody saw, this starts the LCD's supply, which must settle before the
 * display is switched on. Frames are drawn meanwhile. Hiding the cursor would switch it on.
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

/* The planner writes again whatever is forgotten and in view. */
static void rewrite(struct repair *repair, struct module *module)
{
	const struct plan *plan = &module->plan;
	const unsigned total = bytes_per_chip(&plan->layout) * plan->layout.chip_count;
	const uint64_t allowance_ns = (uint64_t)period_ns(module) / 100 * BUS_SHARE_PERCENT;
	const unsigned goal = repair->round_spent_ns < allowance_ns ? total : total / 2;

	if (repair->rewritten >= goal) {
		await_round(repair, module, repair->round_began_ns);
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

void repair_step(struct repair *repair, struct module *module)
{
	static void (*const steps[])(struct repair *, struct module *) = {
		[REPAIR_CHECK] = check,
		[REPAIR_SUPPLY] = send_supply,
		[REPAIR_MODES] = send_modes,
		[REPAIR_REWRITE] = rewrite,
	};
	const uint64_t before_ns = module->spent_ns;

	steps[repair->step](repair, module);
	repair->round_spent_ns += module->spent_ns - before_ns;
}
