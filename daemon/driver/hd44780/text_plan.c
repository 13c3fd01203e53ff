#include "driver/hd44780/text_plan.h"

#include "driver/hd44780/instructions.h"
#include "driver/hd44780/writes.h"

#include <string.h>

/* What comes before and after the writes. */
struct route {
	bool clears;
	bool leftward, shifts_first;
	unsigned steps;
};

struct route_search {
	const struct plan *plan;
	const uint8_t *codes;
	uint8_t unchanged[DDRAM_SIZE]; /* the cells that keep their code */
	unsigned unchanged_count;

	/* The best so far. */
	uint64_t cost_ns;
	struct route route;
	struct writes writes;
	maybe_byte wanted[DDRAM_SIZE];
};

static unsigned step_shift(const struct layout *layout, unsigned shift, bool leftward)
{
	const unsigned length = layout->rams[RAM_TEXT].line_length;

	return (shift + (leftward ? 1 : length - 1)) % length;
}

static uint64_t route_cost_ns(const struct costs *costs, struct route route)
{
	return (route.clears ? costs->clear_ns : 0) + (uint64_t)route.steps * costs->command_ns;
}

/* False if a byte is already wanted to be something else. */
static bool want(maybe_byte *wanted, unsigned index, uint8_t code)
{
	const bool agrees = wanted[index] == NO_BYTE || wanted[index] == code;

	wanted[index] = code;
	return agrees;
}

static bool want_visible_codes(const struct layout *layout, const uint8_t *codes, unsigned shift,
			       maybe_byte *wanted)
{
	bool agrees = true;

	for (unsigned cell = 0; cell < layout->cell_count; cell++)
		agrees &= want(wanted, layout_index(layout, cell, shift), codes[cell]);
	return agrees;
}

static unsigned count_changes(const struct route_search *search, const struct shadow *from,
			      unsigned shift)
{
	const struct layout *layout = &search->plan->layout;
	unsigned changes = 0;

	for (unsigned cell = 0; cell < layout->cell_count; cell++)
		changes += from->rams[RAM_TEXT][layout_index(layout, cell, shift)] !=
			   search->codes[cell];
	return changes;
}

/* Whether the route could win if its writes needed no address: a quick way to rule most out. */
static bool might_win(const struct route_search *search, struct route route, unsigned changes)
{
	const struct costs *costs = &search->plan->costs;

	return route_cost_ns(costs, route) + (uint64_t)changes * costs->data_ns < search->cost_ns;
}

/* A slide is a shift that leaves no more than half of the changes to be written. */
static bool is_worth_trying(const struct route_search *search, const struct shadow *from,
			    struct route route, unsigned shift)
{
	const unsigned changes = count_changes(search, from, shift);
	unsigned in_place;

	if (!might_win(search, route, changes))
		return false;
	if (!search->plan->shifts_only_to_slide || from->shift)
		return true;
	in_place = count_changes(search, from, 0);
	return changes < in_place && changes <= (in_place + 1) / 2;
}

/* pinned, which may be NULL, holds bytes that are wanted besides those that end in view. */
static void consider(struct route_search *search, const struct shadow *from, struct route route,
		     unsigned shift, const maybe_byte *pinned)
{
	maybe_byte wanted[DDRAM_SIZE];
	struct writes writes;
	uint64_t cost_ns;

	if (pinned)
		memcpy(wanted, pinned, sizeof(wanted));
	else
		plan_fill_bytes(wanted, DDRAM_SIZE, NO_BYTE);
	if (!want_visible_codes(&search->plan->layout, search->codes, shift, wanted))
		return;
	writes_find(&writes, search->plan, from, RAM_TEXT, wanted);
	cost_ns = route_cost_ns(&search->plan->costs, route) + writes.runs.cost;
	if (cost_ns >= search->cost_ns)
		return;
	search->cost_ns = cost_ns;
	search->route = route;
	search->writes = writes;
	memcpy(search->wanted, wanted, sizeof(wanted));
}

/*
 * Every byte that passes under an unchanged cell must hold that cell's code: already, if the shifts
 * come first, or else once the writes are done.
 */
static void consider_shifts(struct route_search *search, const struct shadow *from,
			    struct route route)
{
	const struct layout *layout = &search->plan->layout;
	bool can_shift_first = true, can_write_first = true;
	maybe_byte pinned[DDRAM_SIZE];
	unsigned shift = from->shift;

	plan_fill_bytes(pinned, DDRAM_SIZE, NO_BYTE);
	for (; route.steps < layout->rams[RAM_TEXT].line_length; route.steps++) {
		for (unsigned i = 0; i < search->unchanged_count; i++) {
			const unsigned index = layout_index(layout, search->unchanged[i], shift);
			const uint8_t code = search->codes[search->unchanged[i]];

			can_shift_first &= from->rams[RAM_TEXT][index] == code;
			can_write_first &= want(pinned, index, code);
		}
		if ((!can_shift_first && !can_write_first) || shift > layout->shift_max ||
		    route_cost_ns(&search->plan->costs, route) >= search->cost_ns)
			return;
		if (route.steps && is_worth_trying(search, from, route, shift)) {
			/* Writing first wins a tie: what slides in is then right from the start. */
			route.shifts_first = false;
			if (can_write_first)
				consider(search, from, route, shift, pinned);
			route.shifts_first = true;
			if (can_shift_first)
				consider(search, from, route, shift, NULL);
		}
		shift = step_shift(layout, shift, route.leftward);
	}
}

static void consider_both_ways(struct route_search *search, const struct shadow *from, bool clears)
{
	if (!search->plan->layout.can_shift)
		return;
	consider_shifts(search, from, (struct route){ .clears = clears, .leftward = true });
	consider_shifts(search, from, (struct route){ .clears = clears });
}

static void consider_clear(struct route_search *search)
{
	const struct route route = { .clears = true };
	struct shadow cleared;

	for (unsigned i = 0; i < search->unchanged_count; i++)
		if (search->codes[search->unchanged[i]] != ' ')
			return;
	shadow_clear(&cleared, &search->plan->layout);
	/* On a blank display, no shift changes how many cells must be written. */
	if (!might_win(search, route, count_changes(search, &cleared, 0)))
		return;
	consider(search, &cleared, route, 0, NULL);
	consider_both_ways(search, &cleared, true);
}

/* False if a cell's present code is unknown. */
static bool find_unchanged(struct route_search *search, const struct shadow *shadow)
{
	const struct layout *layout = &search->plan->layout;

	for (unsigned cell = 0; cell < layout->cell_count; cell++) {
		const maybe_byte shown =
			shadow->rams[RAM_TEXT][layout_index(layout, cell, shadow->shift)];

		if (shown == NO_BYTE)
			return false;
		if (shown == search->codes[cell])
			search->unchanged[search->unchanged_count++] = (uint8_t)cell;
	}
	return true;
}

static void add_shifts(struct plan *plan, struct shadow *shadow, struct route route)
{
	for (unsigned step = 0; step < route.steps; step++) {
		plan_command(plan, route.leftward ? SHIFT_LEFT : SHIFT_RIGHT);
		shadow->shift = step_shift(&plan->layout, shadow->shift, route.leftward);
		shadow->has_shifted = true;
	}
}

void plan_text(struct plan *plan, struct shadow *shadow, const uint8_t *codes)
{
	struct route_search search = { .plan = plan, .codes = codes, .cost_ns = UINT64_MAX };

	consider(&search, shadow, (struct route){ 0 }, shadow->shift, NULL);
	if (!search.cost_ns)
		return;
	if (find_unchanged(&search, shadow)) {
		consider_clear(&search);
		consider_both_ways(&search, shadow, false);
	}
	if (search.route.clears) {
		plan_command(plan, CLEAR_DISPLAY);
		shadow_clear(shadow, &plan->layout);
	}
	if (search.route.shifts_first)
		add_shifts(plan, shadow, search.route);
	writes_apply(&search.writes, plan, shadow, search.wanted);
	if (!search.route.shifts_first)
		add_shifts(plan, shadow, search.route);
}

bool plan_unshift_is_invisible(const struct plan *plan, const struct shadow *shadow,
			       const uint8_t *codes)
{
	maybe_byte wanted[DDRAM_SIZE];

	plan_fill_bytes(wanted, DDRAM_SIZE, NO_BYTE);
	return want_visible_codes(&plan->layout, codes, 0, wanted) &&
	       want_visible_codes(&plan->layout, codes, shadow->shift, wanted);
}

void plan_unshift(struct plan *plan, struct shadow *shadow, const uint8_t *codes)
{
	const struct layout *layout = &plan->layout;
	maybe_byte wanted[DDRAM_SIZE], out_of_view[DDRAM_SIZE];

	plan_fill_bytes(wanted, DDRAM_SIZE, NO_BYTE);
	want_visible_codes(layout, codes, 0, wanted);
	memcpy(out_of_view, wanted, sizeof(wanted));
	for (unsigned cell = 0; cell < layout->cell_count; cell++)
		out_of_view[layout_index(layout, cell, shadow->shift)] = NO_BYTE;
	writes_plan(plan, shadow, RAM_TEXT, out_of_view);
	plan_command(plan, RETURN_HOME);
	shadow_home(shadow, layout);
	writes_plan(plan, shadow, RAM_TEXT, wanted);
}
