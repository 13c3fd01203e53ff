/*
 * Large digits. Each is drawn on a grid of 3 by 5, which becomes half blocks on four rows and
 * thin bars on two. Either way they take few glyphs, and leave CGRAM for bars and icons.
 */
#include "render/draw.h"
#include "render/strip.h"

#include <string.h>

enum { GRID_ROWS = 5, DIGIT_WIDTH = 3, NUM_COLON = 10, TALL = 4, SHORT = 2 };

static const char figure_letters[] = "0123456789-";
static const char figures[GRID_ROWS][sizeof("### ") * 9] = {
	"### ##  ### ### # # ### ### ### ### ###     ",
	"# #  #    #   # # # #   #     # # # # #     ",
	"# #  #  ### ### ### ### ###   # ### ### ### ",
	"# #  #  #     #   #   # # #   # # #   #     ",
	"### ### ### ###   # ### ###   # ### ###     ",
};

enum piece { EMPTY, UPPER, LOWER, FULL, TOP_BAR, BOTTOM_BAR, BOTH_BARS, DOT };

static const struct cell pieces[] = {
	[EMPTY] = { .letter = ' ' },
	[UPPER] = { CELL_DIGIT, 0x2580, { { 31, 31, 31, 31, 0, 0, 0, 0 } }, '"' },
	[LOWER] = { CELL_DIGIT, 0x2584, { { 0, 0, 0, 0, 31, 31, 31, 31 } }, '_' },
	[FULL] = { .letter = LETTER_FULL_BLOCK },
	[TOP_BAR] = { CELL_DIGIT, 0x2594, { { 31, 31, 0, 0, 0, 0, 0, 0 } }, '"' },
	[BOTTOM_BAR] = { CELL_DIGIT, 0x2582, { { 0, 0, 0, 0, 0, 0, 31, 31 } }, '_' },
	[BOTH_BARS] = { CELL_DIGIT, 0x2550, { { 31, 31, 0, 0, 0, 0, 31, 31 } }, '=' },
	[DOT] = { CELL_DIGIT, 0x25aa, { { 0, 0, 14, 14, 14, 0, 0, 0 } }, '.' },
};

static bool is_lit(size_t figure, int column, int grid_row)
{
	return grid_row < GRID_ROWS &&
	       figures[grid_row][figure * (DIGIT_WIDTH + 1) + (size_t)column] == '#';
}

static enum piece tall_piece(size_t figure, int column, int row)
{
	static const int grid_rows[TALL][2] = { { 0, 1 }, { 1, 2 }, { 3, 3 }, { 4, GRID_ROWS } };
	static const enum piece by_halves[2][2] = { { EMPTY, LOWER }, { UPPER, FULL } };

	return by_halves[is_lit(figure, column, grid_rows[row][0])]
			[is_lit(figure, column, grid_rows[row][1])];
}

static enum piece short_piece(size_t figure, int column, int row)
{
	static const enum piece by_bars[2][2] = { { EMPTY, BOTTOM_BAR }, { TOP_BAR, BOTH_BARS } };

	if (is_lit(figure, column, 2 * row + 1))
		return FULL;
	return by_bars[row == 0 && is_lit(figure, column, 0)][is_lit(figure, column, 2 * row + 2)];
}

/* For what is one cell wide. */
static struct cell narrow_cell(letter_t letter, int row, int height)
{
	const int middle = (height - 1) / 2;

	if (letter == ':' && height > 1)
		return pieces[row == middle || row == middle + 1 ? DOT : EMPTY];
	if (letter == '.' && height > 1)
		return pieces[row < height - 1 ? EMPTY : height == TALL ? UPPER : BOTTOM_BAR];
	return letter_cell(row == height - 1 ? letter : ' ');
}

static const char *find_figure(letter_t letter, int height)
{
	return height > 1 && letter && letter < 0x80 ? strchr(figure_letters, (int)letter) : NULL;
}

static int large_height(int rows)
{
	return rows >= TALL ? TALL : MIN(rows, SHORT);
}

/* Returns its width. */
static int draw_large(const struct canvas *canvas, int x, int y, letter_t letter, int height)
{
	const char *found = find_figure(letter, height);

	for (int row = 0; row < height; row++) {
		if (!found)
			canvas_put(canvas, x, y + row, narrow_cell(letter, row, height));
		for (int column = 0; found && column < DIGIT_WIDTH; column++)
			canvas_put(canvas, x + column, y + row,
				   pieces[(height == TALL ? tall_piece : short_piece)(
					   (size_t)(found - figure_letters), column, row)]);
	}
	return found ? DIGIT_WIDTH : 1;
}

void draw_num(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;

	if (data->box.left > 0 && data->digit <= NUM_COLON)
		draw_large(canvas, data->box.left, 1,
			   data->digit == NUM_COLON ? ':' : '0' + (letter_t)data->digit,
			   large_height(canvas->scene->rows));
}

enum spacing { SPACE_ALL, SPACE_FIGURES, SPACE_NONE, SPACING_COUNT };

/* The blank columns before a letter of the text. */
static int gap_before(const struct phrase *text, size_t at, int height, enum spacing spacing)
{
	if (at == 0 || spacing == SPACE_NONE)
		return 0;

	const bool this = find_figure(text->letters[at], height);
	const bool previous = find_figure(text->letters[at - 1], height);

	return spacing == SPACE_ALL ? this || previous : this && previous;
}

static int large_width(const struct phrase *text, int height, enum spacing spacing)
{
	int width = 0;

	for (size_t i = 0; i < text->length; i++)
		width += gap_before(text, i, height, spacing) +
			 (find_figure(text->letters[i], height) ? DIGIT_WIDTH : 1);
	return width;
}

void draw_big(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box;
	const struct phrase *text = widget->data.text;
	const struct canvas inner = canvas_within(canvas, *box);
	const int height = large_height(box_height(box));
	enum spacing spacing = SPACE_ALL;

	if (!text || !canvas_shows(canvas, *box))
		return;
	while (spacing < SPACING_COUNT && large_width(text, height, spacing) > box_width(box))
		spacing++;
	if (spacing == SPACING_COUNT) {
		strip_write(&inner,
			    box->left + MAX(0, box_width(box) - strip_measure(canvas, text)) / 2,
			    box->top + (box_height(box) - 1) / 2, text);
		return;
	}

	int x = box->left + (box_width(box) - large_width(text, height, spacing)) / 2;

	for (size_t i = 0; i < text->length; i++) {
		x += gap_before(text, i, height, spacing);
		x += draw_large(&inner, x, box->top, text->letters[i], height);
	}
}
