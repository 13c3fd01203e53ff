#include "glyph/bar_levels.h"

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

/* Empty and full need no slot, so there is one more step than there are slots. */
static struct cell nearest_bar(const struct cell *bar, int slot_count)
{
	const int whole = direction_of(bar) == RIGHT ? CELL_WIDTH : CELL_HEIGHT;
	const int steps = slot_count + 1;
	const int level =
		rounded_quotient(rounded_quotient(level_of(bar) * steps, whole) * whole, steps);

	return direction_of(bar) == RIGHT ? cell_bar_right(level) : cell_bar_up(level);
}

bool bar_levels_reduce(struct frame *frame, unsigned top, unsigned end,
		       const struct coded_frame *coded)
{
	unsigned levels[DIRECTION_COUNT] = { 0 }, slots = 0; /* a bit for each */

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
