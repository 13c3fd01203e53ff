#include "glyph/font.h"

#include "glyph/substitute.h"

#include <limits.h>
#include <string.h>
#include <utf8proc.h>

/* Letters stand on row 6. Marks take rows 0 and 1 above them, or row 7 below. */
enum { BASELINE = 6, ROW_BELOW = 7 };

static const struct drawing {
	letter_t letter;
	struct dots dots;
} drawings[] = {
#include "font.inc"
};

static const struct dots *drawing_of(letter_t letter)
{
	for (; letter; letter = look_alike_of(letter)) {
		const struct drawing *drawing = LETTER_FIND(drawings, letter);

		if (drawing)
			return &drawing->dots;
	}
	return NULL;
}

/* The rows above the removed row move down, and leave the top row empty. */
static void remove_row(struct dots *dots, unsigned row)
{
	memmove(dots->rows + 1, dots->rows, row);
	dots->rows[0] = 0;
}

/* Shortens a letter by removing the row that is most like its neighbours. */
static void drop_a_row(struct dots *dots, unsigned top)
{
	const uint8_t *rows = dots->rows;
	unsigned best = top + 1;
	int least_loss = INT_MAX;

	for (unsigned row = top + 1; row < BASELINE; row++) {
		const int above = __builtin_popcount(rows[row] ^ rows[row - 1]);
		const int below = __builtin_popcount(rows[row] ^ rows[row + 1]);
		const int loss =
			2 * CELL_WIDTH * MIN(above, below) + (above && below) + (above || below);

		if (loss < least_loss) {
			least_loss = loss;
			best = row;
		}
	}
	remove_row(dots, best);
}

/*
 * Clears the top two rows for a mark. A capital is normally shortened, but it is lowered if
 * shortening would make it look like its small letter.
 */
static void make_headroom(struct dots *dots, letter_t base, bool may_lower)
{
	if (dots->rows[0])
		drop_a_row(dots, 0);
	if (!dots->rows[1])
		return;

	const struct dots *small = drawing_of((letter_t)utf8proc_tolower((int32_t)base));
	struct dots shorter = *dots;

	drop_a_row(&shorter, 1);
	if (may_lower && small && memcmp(small, &shorter, sizeof(shorter)) == 0)
		remove_row(dots, ROW_BELOW);
	else
		*dots = shorter;
}

static bool is_kana(letter_t letter)
{
	return letter >= U'ァ' && letter <= U'ヺ';
}

/* Returns false if the letter already has dots in the mark's rows. */
static bool add_mark(struct dots *dots, const struct dots *mark)
{
	for (unsigned row = 0; row < CELL_HEIGHT; row++) {
		if (mark->rows[row] && dots->rows[row])
			return false;
		dots->rows[row] |= mark->rows[row];
	}
	return true;
}

static letter_t without_dot(letter_t base)
{
	if (base == 'i' || base == U'і')
		return U'ı';
	return base == 'j' ? U'ȷ' : base;
}

/* Draws a letter from its base and its marks. There is room for one mark above and one below. */
static bool compose(letter_t letter, struct dots *dots)
{
	uint32_t parts[LETTER_PARTS_MAX];
	const size_t count = letter_parts(letter, parts);
	const struct dots *above = NULL, *below = NULL;

	for (size_t i = 1; i < count; i++) {
		const struct dots *mark = drawing_of(parts[i]);
		const struct dots **place = mark && mark->rows[ROW_BELOW] ? &below : &above;

		if (!mark || *place)
			return false;
		*place = mark;
	}

	const struct dots *base =
		count > 1 ? drawing_of(above ? without_dot(parts[0]) : parts[0]) : NULL;

	if (!base)
		return false;
	*dots = *base;
	if (above && is_kana(parts[0]))
		remove_row(dots, ROW_BELOW);
	else if (above)
		make_headroom(dots, parts[0], !below);
	return (!above || add_mark(dots, above)) && (!below || add_mark(dots, below));
}

bool font_find(letter_t letter, struct dots *dots)
{
	const struct dots *drawn = drawing_of(letter);

	if (!drawn)
		return compose(letter, dots);
	*dots = *drawn;
	return true;
}

static letter_t draw_nearest(letter_t letter, struct dots *dots)
{
	while (!font_find(letter, dots))
		letter = stand_in_of(letter);
	return letter;
}

letter_t font_nearest(letter_t letter)
{
	struct dots dots;

	return draw_nearest(letter, &dots);
}

struct dots font_draw(letter_t letter)
{
	struct dots dots;

	draw_nearest(letter, &dots);
	return dots;
}
