/*
 * Finds the cheapest transfers in three layers. The lowest finds the writes that make one memory
 * hold the wanted bytes. The next weighs those writes against Clear and display shifts, for text.
 * The highest orders glyphs and text, so that no glyph is redefined while a cell shows it.
 */
#include "driver/hd44780/planner.h"
#include "driver/hd44780/instructions.h"
#include <string.h>

/* Finds the cheapest runs that make one memory hold the wanted bytes. Costs are in nanoseconds. */
static void find_runs(struct runs *runs, const struct plan *plan, const struct shadow *shadow,
		      enum ram_id ram, const maybe_byte *wanted)
{
	const struct ram *shape = &plan->layout.rams[ram];
	const struct counter *counter = &shadow->counter;
	const struct run_costs costs = {
		.byte = plan->costs.data_ns,
		.jump = (uint64_t)plan->costs.command_ns * (ram == RAM_PIXELS ? 2 : 1) +
			plan->costs.turn_ns,
		.going_on = plan->costs.turn_ns,
	};
	bool changes[RAM_MAX] = { 0 };

	for (unsigned i = 0; i < shape->size; i++)
		changes[i] = wanted[i] != NO_BYTE && wanted[i] != shadow->rams[ram][i];
	runs_find(runs, shape, &costs, changes,
		  counter->known && counter->ram == ram ? (int)counter->index : NO_COUNTER);
}

static void write_runs(struct plan *plan, struct shadow *shadow, enum ram_id ram,
		       const struct runs *runs, const maybe_byte *wanted)
{
	const unsigned size = plan->layout.rams[ram].size;

	for (unsigned n = 0; n < size; n++) {
		const unsigned i = (runs->start + n) % size;
		const int byte = wanted[i] != NO_BYTE ? wanted[i] : shadow->rams[ram][i];

		if (!runs->bytes[i])
			continue;
		plan_seek(plan, shadow, ram, i);
		plan_write(plan, shadow, byte != NO_BYTE ? (uint8_t)byte : ' ');
	}
}

static void plan_writes(struct plan *plan, struct shadow *shadow, enum ram_id ram,
			const maybe_byte *wanted)
{
	struct runs runs;

	find_runs(&runs, plan, shadow, ram, wanted);
	write_runs(plan, shadow, ram, &runs, wanted);
}

/* A route is the Clear and the display shifts that come before or after the writes. */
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

	/* These describe the cheapest route so far. */
	uint64_t cost_ns;
	struct route route;
	struct runs runs;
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

/* Records that a byte should hold a code. Returns false if it was to hold another code. */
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

/* Rules out most routes quickly: they cost too much even if their writes need no address. */
static bool might_win(const struct route_search *search, struct route route, unsigned changes)
{
	const struct costs *costs = &search->plan->costs;

	return route_cost_ns(costs, route) + (uint64_t)changes * costs->data_ns < search->cost_ns;
}

/* With shifts_only_to_slide, a first shift must leave at most half of the changes to write. */
static bool is_worth_trying(const struct route_search *search, const struct shadow *from,
			    struct route route, unsigned shift)
{
	const unsigned changes = count_changes(search, from, shift);

	if (!might_win(search, route, changes))
		return false;
	if (!search->plan->shifts_only_to_slide || from->shift)
		return true;

	const unsigned in_place = count_changes(search, from, 0);

	return changes < in_place && changes <= (in_place + 1) / 2;
}

/*
 * Keeps the route if it is the cheapest so far. pinned may be NULL, or holds bytes that are wanted
 * besides those that end up in view.
 */
static void consider(struct route_search *search, const struct shadow *from, struct route route,
		     unsigned shift, const maybe_byte *pinned)
{
	maybe_byte wanted[DDRAM_SIZE];
	struct runs runs;

	if (pinned)
		memcpy(wanted, pinned, sizeof(wanted));
	else
		plan_fill_bytes(wanted, DDRAM_SIZE, NO_BYTE);
	if (!want_visible_codes(&search->plan->layout, search->codes, shift, wanted))
		return;
	find_runs(&runs, search->plan, from, RAM_TEXT, wanted);

	const uint64_t cost_ns = route_cost_ns(&search->plan->costs, route) + runs.cost;

	if (cost_ns >= search->cost_ns)
		return;
	search->cost_ns = cost_ns;
	search->route = route;
	search->runs = runs;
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

static maybe_byte code_shown(const struct plan *plan, const struct shadow *shadow, unsigned cell)
{
	return shadow->rams[RAM_TEXT][layout_index(&plan->layout, cell, shadow->shift)];
}

/* Lists the cells that keep their code. Returns false if the code of any cell is unknown. */
static bool find_unchanged(struct route_search *search, const struct shadow *shadow)
{
	for (unsigned cell = 0; cell < search->plan->layout.cell_count; cell++) {
		const maybe_byte shown = code_shown(search->plan, shadow, cell);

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
	write_runs(plan, shadow, RAM_TEXT, &search.runs, search.wanted);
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
	plan_writes(plan, shadow, RAM_TEXT, out_of_view);
	plan_command(plan, RETURN_HOME);
	shadow_home(shadow, layout);
	plan_writes(plan, shadow, RAM_TEXT, wanted);
}

/* Codes 8 to 15 show the same glyphs as 0 to 7. */
enum { GLYPH_CODES = 16 };

/* Bit n stands for glyph n. */
typedef unsigned glyph_set;

static glyph_set glyph_of_code(const struct picture *picture, maybe_byte code)
{
	if (code == NO_BYTE || code >= GLYPH_CODES)
		return 0;
	return 1U << (code % 8 / (picture->tall_glyphs ? 2 : 1));
}

static glyph_set glyph_of_row(const struct picture *picture, unsigned index)
{
	return 1U << (index / (picture->tall_glyphs ? TALL_GLYPH_SIZE : CELL_HEIGHT));
}

/*
 * Returns the glyphs that are in view and must change. A row that self-repair has marked as unknown
 * does not count, because writing it again changes nothing.
 */
static glyph_set find_changing_glyphs_in_view(const struct plan *plan, const struct shadow *shadow,
					      const struct picture *picture)
{
	glyph_set changing = 0, in_view = 0;

	for (unsigned i = 0; i < CGRAM_SIZE; i++) {
		const maybe_byte held = shadow->rams[RAM_GLYPHS][i], wanted = picture->glyphs[i];

		if (held != NO_BYTE && wanted != NO_BYTE && held != wanted)
			changing |= glyph_of_row(picture, i);
	}
	for (unsigned cell = 0; changing && cell < plan->layout.cell_count; cell++)
		in_view |= glyph_of_code(picture, code_shown(plan, shadow, cell));
	return changing & in_view;
}

/* Draws everything except the blocked glyphs, which takes them out of view. */
static void draw_without(struct plan *plan, struct shadow *shadow, const struct picture *picture,
			 glyph_set blocked)
{
	maybe_byte glyphs[CGRAM_SIZE];
	uint8_t codes[DDRAM_SIZE];

	memcpy(glyphs, picture->glyphs, sizeof(glyphs));
	for (unsigned i = 0; i < CGRAM_SIZE; i++)
		if (glyph_of_row(picture, i) & blocked)
			glyphs[i] = NO_BYTE;
	memcpy(codes, picture->codes, sizeof(codes));
	for (unsigned cell = 0; cell < plan->layout.cell_count; cell++) {
		const maybe_byte shown = code_shown(plan, shadow, cell);
		const bool can_stay =
			shown != NO_BYTE && !(glyph_of_code(picture, shown) & blocked);

		if (glyph_of_code(picture, codes[cell]) & blocked)
			codes[cell] = can_stay ? (uint8_t)shown : ' ';
	}
	plan_writes(plan, shadow, RAM_GLYPHS, glyphs);
	plan_text(plan, shadow, codes);
}

void plan_picture(struct plan *plan, struct shadow *shadow, const struct picture *picture)
{
	if (plan->layout.rams[RAM_PIXELS].size) {
		plan_writes(plan, shadow, RAM_PIXELS, picture->pixels);
		return;
	}

	const glyph_set blocked = find_changing_glyphs_in_view(plan, shadow, picture);

	if (blocked)
		draw_without(plan, shadow, picture, blocked);
	plan_writes(plan, shadow, RAM_GLYPHS, picture->glyphs);
	plan_text(plan, shadow, picture->codes);
	if (picture->cursor_cell != NO_CURSOR)
		plan_seek(
			plan, shadow, RAM_TEXT,
			layout_index(&plan->layout, (unsigned)picture->cursor_cell, shadow->shift));
}
