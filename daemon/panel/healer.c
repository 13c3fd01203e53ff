#include "panel/healer.h"

#include "base/clock.h"
#include "base/problem.h"
#include "base/util.h"
#include "panel/text_plan.h"

/* The longest that a frame should wait behind a rewrite. */
#define SLICE_NS (4 * NS_PER_MS)

enum {
	/* Beyond half of the memory, a round goes on only within this share of its period. */
	BUS_SHARE_PERCENT = 2,
	/* Home can jolt a shifted display, so it waits this many rounds for a better moment. */
	UNSHIFT_PATIENCE = 15,
	FAILED_CHECKS_MAX = 3,
};

static int64_t period_ns(const struct module *module)
{
	return module->settings->display.heal_ms * NS_PER_MS;
}

static void await_round(struct healer *healer, const struct module *module, int64_t from_ns)
{
	healer->step = HEAL_CHECK;
	healer->due_ns = period_ns(module) ? from_ns + period_ns(module) : NEVER;
}

void healer_restart(struct healer *healer, const struct module *module)
{
	await_round(healer, module, clock_now_ns());
}

static void check(struct healer *healer, struct module *module)
{
	healer->checks++;
	healer->round_began_ns = clock_now_ns();
	healer->round_spent_ns = 0;
	healer->rewritten = 0;
	healer->step = HEAL_MODES;
	bus_verify(module->bus);
	if (!module->readable || module_in_step(module) || bus_problem(module->bus)) {
		healer->failed_checks = 0;
		return;
	}
	if (++healer->failed_checks == FAILED_CHECKS_MAX) {
		module->ignores_counter = true;
		problem_begin(
			PROBLEM_WIRING, LEVEL_WARNING,
			"the module's address counter was wrong at %d checks in a row, so it is "
			"no longer read. If the text is wrong, check the wires and [display] "
			"controller; if it is right, set [bus] read = no",
			FAILED_CHECKS_MAX);
	}
	log_info("the module lost step or power, so it is being started again");
	healer->repairs++;
	module_start(module, false);
	healer_restart(healer, module);
}

static bool unshift_is_unseen(const struct module *module, unsigned chip)
{
	return plan_unshift_is_unseen(&module->plan, &module->chips[chip].shadow,
				      module->painter.pictures[chip].codes);
}

static void unshift(struct healer *healer, struct module *module, unsigned chip)
{
	healer->unshifts_put_off[chip] = 0;
	module->plan.chips = (uint8_t)(1U << chip);
	plan_unshift(&module->plan, &module->chips[chip].shadow,
		     module->painter.pictures[chip].codes);
}

static void unshift_unless_it_jolts(struct healer *healer, struct module *module, unsigned chip)
{
	struct shadow *shadow = &module->chips[chip].shadow;
	const bool is_moving = shadow->has_shifted;

	shadow->has_shifted = false;
	if (!is_moving || unshift_is_unseen(module, chip) ||
	    healer->unshifts_put_off[chip]++ == UNSHIFT_PATIENCE)
		unshift(healer, module, chip);
}

void healer_catch_up(struct healer *healer, struct module *module)
{
	for (unsigned chip = 0; chip < module->plan.layout.chip_count; chip++) {
		if (healer->unshifts_put_off[chip] && unshift_is_unseen(module, chip)) {
			module_hide_cursor(module);
			unshift(healer, module, chip);
			module_finish_repair(module);
		}
	}
}

static void send_modes(struct healer *healer, struct module *module)
{
	module_hide_cursor(module);
	module_address_all(module);
	if (!module->readable)
		sequence_resync(&module->plan, &module->interface);
	sequence_fixed_modes(&module->plan, &module->interface);
	for (unsigned i = 0; i < module->plan.layout.chip_count; i++) {
		struct chip *chip = &module->chips[i];

		chip->control = chip->mode = NO_BYTE;
		chip->shadow.counter.known = false;
		module_plan_switches(module, i);
		unshift_unless_it_jolts(healer, module, i);
	}
	module_finish_repair(module);
	healer->step = HEAL_REWRITE;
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
static void rewrite(struct healer *healer, struct module *module)
{
	const struct plan *plan = &module->plan;
	const unsigned total = bytes_per_chip(&plan->layout) * plan->layout.chip_count;
	const uint64_t allowance_ns = (uint64_t)period_ns(module) / 100 * BUS_SHARE_PERCENT;
	const unsigned goal = healer->round_spent_ns < allowance_ns ? total : total / 2;

	if (healer->rewritten >= goal) {
		await_round(healer, module, healer->round_began_ns);
		return;
	}
	module_hide_cursor(module);
	for (int64_t slice_ns = 0; slice_ns < SLICE_NS && healer->rewritten < goal;
	     slice_ns += plan->costs.data_ns, healer->rewritten++) {
		forget_byte(module, healer->position);
		healer->position = (healer->position + 1) % total;
	}
	module_finish_repair(module);
}

void healer_step(struct healer *healer, struct module *module)
{
	static void (*const steps[])(struct healer *, struct module *) = {
		[HEAL_CHECK] = check,
		[HEAL_MODES] = send_modes,
		[HEAL_REWRITE] = rewrite,
	};
	const uint64_t before_ns = module->spent_ns;

	steps[healer->step](healer, module);
	healer->round_spent_ns += module->spent_ns - before_ns;
}
