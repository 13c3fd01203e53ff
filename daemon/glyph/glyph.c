#include "glyph/glyph.h"

#include "glyph/font.h"

#include <limits.h>

enum { CELLS_MAX = ROWS_MAX * COLS_MAX };

static const struct dots no_dots;
static const struct dots all_dots = { { 31, 31, 31, 31, 31, 31, 31, 31 } };

/* A claim asks for a slot of CGRAM for one pattern. */
struct claim {
	struct dots dots;
	enum cell_kind kind; /* the highest-ranking kind among the cells that share it */
	uint8_t code_before; /* what the first of those cells showed in the previous frame */
	uint8_t slot;	     /* the result, or NO_SLOT */
};

/* The state while one controller's slots are shared out among the claims of a frame. */
struct sharing {
	struct slots *slots; /* `used` describes the previous frame until sharing ends */
	unsigned slot_count;
	unsigned taken; /* a bit for each slot */
};

static bool has_bit(unsigned bits, unsigned slot)
{
	return bits >> slot & 1;
}

static void give(struct sharing *sharing, struct claim *claim, unsigned slot)
{
	claim->slot = (uint8_t)slot;
	sharing->slots->dots[slot] = claim->dots;
	sharing->taken |= 1U << slot;
}

/* Gives the claim a slot among the candidates, if one of them already holds its pattern. */
static bool give_if_loaded(struct sharing *sharing, struct claim *claim, unsigned candidates)
{
	for (unsigned slot = 0; slot < sharing->slot_count; slot++) {
		if (has_bit(candidates, slot) &&
		    dots_equal(&sharing->slots->dots[slot], &claim->dots)) {
			give(sharing, claim, slot);
			return true;
		}
	}
	return false;
}

/*
 * Ranks a slot for a new pattern; the lowest cost wins. A slot that was never filled is best,
 * because an animation then finds its earlier patterns still loaded. Next comes a slot that is out
 * of view, and then the slot that the cell already shows, which changes in place. Among equals, the
 * slot with the fewest rows to rewrite wins.
 */
static unsigned slot_cost(const struct sharing *sharing, const struct claim *claim, unsigned slot)
{
	const struct dots *held = &sharing->slots->dots[slot];
	unsigned rows = 0;

	if (dots_equal(held, &no_dots))
		return 0;
	for (unsigned row = 0; row < CELL_HEIGHT; row++)
		rows += held->rows[row] != claim->dots.rows[row];
	if (!has_bit(sharing->slots->used, slot))
		return rows;
	return rows + (slot == claim->code_before ? 1U : 2U) * CELL_HEIGHT;
}

static void give_best_free(struct sharing *sharing, struct claim *claim)
{
	unsigned best = 0, least = UINT_MAX;

	for (unsigned slot = 0; slot < sharing->slot_count; slot++) {
		const unsigned cost =
			has_bit(sharing->taken, slot) ? UINT_MAX : slot_cost(sharing, claim, slot);

		if (cost < least) {
			least = cost;
			best = slot;
		}
	}
	give(sharing, claim, best);
}

/*
 * Assigns slots to the claims, which must be distinct and in reading order. Patterns that were in
 * view keep their slots. The other slots are given out by kind, and within a kind in order.
 */
static void share_slots(struct slots *slots, unsigned slot_count, struct claim *claims,
			size_t count)
{
	struct sharing sharing = { slots, slot_count, 0 };
	struct claim *admitted[SLOTS_MAX];
	size_t room = slot_count, admitted_count = 0;

	for (size_t i = 0; i < count; i++) {
		claims[i].slot = NO_SLOT;
		room -= give_if_loaded(&sharing, &claims[i], slots->used);
	}
	for (enum cell_kind kind = CELL_LETTER; kind <= CELL_HEARTBEAT; kind++)
		for (size_t i = 0; i < count && admitted_count < room; i++)
			if (claims[i].kind == kind && claims[i].slot == NO_SLOT)
				admitted[admitted_count++] = &claims[i];
	for (size_t i = 0; i < admitted_count; i++)
		give_if_loaded(&sharing, admitted[i], ~sharing.taken);
	for (size_t i = 0; i < admitted_count; i++)
		if (admitted[i]->slot == NO_SLOT)
			give_best_free(&sharing, admitted[i]);
	slots->used = (uint8_t)sharing.taken;
}

/* The cells of one controller that the ROM cannot serve, and the patterns that they need. */
struct demand {
	struct claim claims[CELLS_MAX];
	size_t claim_count;
	struct waiting_cell {
		const struct cell *cell;
		const struct claim *claim;
		uint8_t *code;
	} cells[CELLS_MAX];
	size_t cell_count;
};

/* Returns the ROM code that shows the cell exactly, or 0 if there is none. */
static uint8_t exact_code(enum rom_id rom, const struct cell *cell)
{
	if (cell->kind == CELL_LETTER)
		return rom_code(rom, cell->letter);
	if (dots_equal(&cell->dots, &no_dots))
		return ' ';
	return dots_equal(&cell->dots, &all_dots) ? rom_code(rom, LETTER_FULL_BLOCK) : 0;
}

static bool find_dots(const struct cell *cell, struct dots *dots)
{
	*dots = cell->dots;
	return cell->kind != CELL_LETTER || font_find(cell->letter, dots);
}

static letter_t stand_in(enum rom_id rom, const struct cell *cell)
{
	return rom_nearest(rom, cell->kind == CELL_LETTER ? cell->letter : cell->stand_in);
}

static const struct claim *add_claim(struct demand *demand, const struct claim *wanted)
{
	struct claim *claim = demand->claims, *end = claim + demand->claim_count;

	while (claim < end && !dots_equal(&claim->dots, &wanted->dots))
		claim++;
	if (claim == end)
		demand->claims[demand->claim_count++] = *wanted;
	claim->kind = MIN(claim->kind, wanted->kind);
	return claim;
}

/* Sets the cell's code if the ROM serves, and otherwise adds the cell to the demand for slots. */
static void encode_cell(enum rom_id rom, const struct cell *cell, uint8_t *code,
			struct demand *demand)
{
	struct claim wanted = { .kind = cell->kind, .code_before = *code };

	*code = exact_code(rom, cell);
	if (*code)
		return;
	if (find_dots(cell, &wanted.dots))
		demand->cells[demand->cell_count++] =
			(struct waiting_cell){ cell, add_claim(demand, &wanted), code };
	else
		*code = rom_code(rom, stand_in(rom, cell));
}

static void encode_controller(const struct glyph_target *target, const struct frame *frame,
			      unsigned top, unsigned end, struct coded_frame *coded)
{
	const unsigned controller = top / target->rows_per_controller;
	const enum rom_id rom = target->rom;
	struct demand demand;

	demand.claim_count = demand.cell_count = 0;
	for (unsigned row = top; row < end; row++)
		for (unsigned col = 0; col < frame->cols; col++)
			encode_cell(rom, &frame->cells[row][col], &coded->codes[row][col], &demand);
	share_slots(&coded->slots[controller], target->slot_count, demand.claims,
		    demand.claim_count);
	for (size_t i = 0; i < demand.cell_count; i++) {
		const struct waiting_cell *waiting = &demand.cells[i];
		const uint8_t slot = waiting->claim->slot;

		*waiting->code =
			slot != NO_SLOT ? slot : rom_code(rom, stand_in(rom, waiting->cell));
	}
}

enum bar_direction { RIGHT, UP, DIRECTION_COUNT };

static enum bar_direction direction_of(const struct cell *bar)
{
	return bar->dots.rows[0] ? RIGHT : UP;
}

static int level_of(const struct cell *bar)
{
	int level = 0;

	if (direction_of(bar) == RIGHT)
		return __builtin_popcount(bar->dots.rows[0]);
	for (size_t row = 0; row < CELL_HEIGHT; row++)
		level += bar->dots.rows[row] != 0;
	return level;
}

static int rounded_quotient(int dividend, int divisor)
{
	return (2 * dividend + divisor) / (2 * divisor);
}

/* An empty and a full cell need no slot, so a bar has one more step than it has slots. */
static struct cell nearest_bar(const struct cell *bar, int slot_count)
{
	const int whole = direction_of(bar) == RIGHT ? CELL_WIDTH : CELL_HEIGHT;
	const int steps = slot_count + 1;
	const int level =
		rounded_quotient(rounded_quotient(level_of(bar) * steps, whole) * whole, steps);

	return direction_of(bar) == RIGHT ? cell_bar_right(level) : cell_bar_up(level);
}

/*
 * If the bars in these rows have more levels than they got slots, rounds every bar to evenly spread
 * levels that fit those slots. Returns true if so, and the rows must then be encoded again.
 */
static bool reduce_bar_levels(struct frame *frame, unsigned top, unsigned end,
			      const struct coded_frame *coded)
{
	unsigned levels[DIRECTION_COUNT] = { 0 }, slots = 0; /* bit sets */

	for (unsigned row = top; row < end; row++) {
		for (unsigned col = 0; col < frame->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];

			if (cell->kind != CELL_BAR)
				continue;
			levels[direction_of(cell)] |= 1U << level_of(cell);
			slots |= coded->codes[row][col] < SLOTS_MAX ? 1U << coded->codes[row][col]
								    : 0;
		}
	}

	const int wanted[] = { __builtin_popcount(levels[RIGHT]), __builtin_popcount(levels[UP]) };
	const int given = __builtin_popcount(slots);

	if (given >= wanted[RIGHT] + wanted[UP])
		return false;

	const int right_share = rounded_quotient(given * wanted[RIGHT], wanted[RIGHT] + wanted[UP]);
	const int shares[] = { right_share, given - right_share };

	for (unsigned row = top; row < end; row++)
		for (struct cell *cell = frame->cells[row]; cell < frame->cells[row] + frame->cols;
		     cell++)
			if (cell->kind == CELL_BAR &&
			    shares[direction_of(cell)] < wanted[direction_of(cell)])
				*cell = nearest_bar(cell, shares[direction_of(cell)]);
	return true;
}

void glyph_encode(const struct glyph_target *target, struct frame *frame, struct coded_frame *coded)
{
	for (unsigned top = 0; top < frame->rows; top += target->rows_per_controller) {
		const unsigned end = MIN(frame->rows, top + target->rows_per_controller);
		const struct coded_frame before = *coded;

		encode_controller(target, frame, top, end, coded);
		/*
		 * This can take several rounds, because a bar that was rounded up to a full block
		 * still needs a slot if the ROM has no full block.
		 */
		while (reduce_bar_levels(frame, top, end, coded)) {
			*coded = before;
			encode_controller(target, frame, top, end, coded);
		}
	}
}

/* Returns the letter that a snapshot prints, which is never a raw code or a control character. */
letter_t glyph_name_letter(enum rom_id rom, letter_t letter)
{
	return letter < ' ' || letter & LETTER_RAW ? rom_letter(rom, rom_code(rom, letter))
						   : letter;
}

/* One code can show several letters, such as P and Cyrillic Р, so the cell says which was meant. */
static struct glass_cell describe_rom_code(enum rom_id rom, const struct cell *cell, uint8_t code)
{
	struct glass_cell seen = { rom_letter(rom, code), font_draw(rom_letter(rom, code)) };

	if (code == exact_code(rom, cell))
		seen.letter = glyph_name_letter(rom, cell->letter);
	else if (code == rom_code(rom, stand_in(rom, cell)))
		seen.letter = glyph_name_letter(rom, stand_in(rom, cell));
	return seen;
}

static struct glass_cell describe_slot(enum rom_id rom, const struct cell *cell,
				       const struct dots *shown)
{
	struct dots meant;
	const bool right = find_dots(cell, &meant) && dots_equal(&meant, shown);

	return (struct glass_cell){ right ? glyph_name_letter(rom, cell->letter) : U'\ufffd',
				    *shown };
}

void glyph_describe(const struct glyph_target *target, const struct frame *frame,
		    const struct coded_frame *coded, struct glass *glass)
{
	for (unsigned row = 0; row < frame->rows; row++) {
		const struct slots *slots = &coded->slots[row / target->rows_per_controller];

		for (unsigned col = 0; col < frame->cols; col++) {
			const struct cell *cell = &frame->cells[row][col];
			const uint8_t code = coded->codes[row][col];

			glass->cells[row][col] =
				code < SLOTS_MAX
					? describe_slot(target->rom, cell, &slots->dots[code])
					: describe_rom_code(target->rom, cell, code);
		}
	}
}

struct glass_cell glyph_draw_cell(enum rom_id rom, const struct cell *cell)
{
	const letter_t letter = glyph_name_letter(rom, cell->letter);

	if (cell->kind != CELL_LETTER)
		return (struct glass_cell){ letter, cell->dots };
	return (struct glass_cell){ font_nearest(letter), font_draw(letter) };
}

void glyph_draw_all(enum rom_id rom, const struct frame *frame, struct glass *glass)
{
	for (unsigned row = 0; row < frame->rows; row++)
		for (unsigned col = 0; col < frame->cols; col++)
			glass->cells[row][col] = glyph_draw_cell(rom, &frame->cells[row][col]);
}
