/*
 * Large digits of seven segments, three cells wide. The upright segments hug the middle cell, so
 * digits that touch still read apart, and the few shapes leave CGRAM for bars and icons.
 */
#include "render/draw.h"
#include "render/strip.h"

enum { DIGIT_WIDTH = 3, NUM_COLON = 10, TALL = 4, SHORT = 2 };

enum segment {
	TOP = 1 << 0,
	UPPER_RIGHT = 1 << 1,
	LOWER_RIGHT = 1 << 2,
	BOTTOM = 1 << 3,
	LOWER_LEFT = 1 << 4,
	UPPER_LEFT = 1 << 5,
	MIDDLE = 1 << 6,
};

enum piece { EMPTY, TOP_BAR, BOTTOM_BAR, BOTH_BARS, LEFT_POST, RIGHT_POST, DOT };

static const struct cell pieces[] = {
	[EMPTY] = { .letter = ' ' },
	[TOP_BAR] = { CELL_DIGIT, 0x2580, { { 31, 31, 31, 0, 0, 0, 0, 0 } }, '"' },
	[BOTTOM_BAR] = { CELL_DIGIT, 0x2584, { { 0, 0, 0, 0, 0, 31, 31, 31 } }, '_' },
	[BOTH_BARS] = { CELL_DIGIT, 0x2550, { { 31, 31, 31, 0, 0, 31, 31, 31 } }, '=' },
	[LEFT_POST] = { CELL_DIGIT, 0x2590, { { 7, 7, 7, 7, 7, 7, 7, 7 } }, '|' },
	[RIGHT_POST] = { CELL_DIGIT, 0x258c, { { 28, 28, 28, 28, 28, 28, 28, 28 } }, '|' },
	[DOT] = { CELL_DIGIT, 0x25aa, { { 0, 0, 0, 14, 14, 14, 0, 0 } }, '.' },
};

/* 0 for a letter that stays one cell wide. */
static unsigned segments_of(letter_t letter, int height)
{
	static const uint8_t digits[] = {
		0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f
	};

	if (height < SHORT)
		return 0;
	if (letter >= '0' && letter <= '9')
		return digits[letter - '0'];
	return letter == '-' ? MIDDLE : 0;
}

static void draw_segments(const struct canvas *canvas, int x, int y, unsigned lit, int height)
{
	static const enum piece bars[2][2] = { { EMPTY, BOTTOM_BAR }, { TOP_BAR, BOTH_BARS } };

	for (int row = 0; row < height; row++) {
		const bool upper = row < height / 2, ends_half = (row + 1) % (height / 2) == 0;
		const bool left = lit & (upper ? UPPER_LEFT : LOWER_LEFT);
		const bool right = lit & (upper ? UPPER_RIGHT : LOWER_RIGHT);
		const bool above = row == 0 && (lit & TOP);
		const bool below = ends_half && (lit & (upper ? MIDDLE : BOTTOM));

		canvas_put(canvas, x, y + row, pieces[left ? LEFT_POST : EMPTY]);
		canvas_put(canvas, x + 1, y + row, pieces[bars[above][below]]);
		canvas_put(canvas, x + 2, y + row, pieces[right ? RIGHT_POST : EMPTY]);
	}
}

static struct cell narrow_cell(letter_t letter, int row, int height)
{
	if (letter == ':' && height >= SHORT)
		return pieces[row == height / 2 - 1 || row == height / 2 ? DOT : EMPTY];
	if (row < height - 1)
		return pieces[EMPTY];
	return letter == '.' && height == TALL ? pieces[DOT] : letter_cell(letter);
}

static int large_width(letter_t letter, int height)
{
	return segments_of(letter, height) ? DIGIT_WIDTH : 1;
}

static int large_height(int rows)
{
	return rows >= TALL ? TALL : MIN(rows, SHORT);
}

static void draw_large(const struct canvas *canvas, int x, int y, letter_t letter, int height)
{
	if (segments_of(letter, height)) {
		draw_segments(canvas, x, y, segments_of(letter, height), height);
		return;
	}
	for (int row = 0; row < height; row++)
		canvas_put(canvas, x, y + row, narrow_cell(letter, row, height));
}

void draw_num(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;

	if (data->box.left > 0 && data->digit <= NUM_COLON)
		draw_large(canvas, data->box.left, 1,
			   data->digit == NUM_COLON ? ':' : '0' + (letter_t)data->digit,
			   large_height(canvas->scene->rows));
}

void draw_big(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box;
	const struct phrase *text = widget->data.text;
	const struct canvas inner = canvas_within(canvas, *box);
	const int height = large_height(box_height(box));
	int spare = box_width(box);

	if (!text || !canvas_shows(canvas, *box))
		return;
	for (size_t i = 0; i < text->length; i++)
		spare -= large_width(text->letters[i], height);
	if (spare < 0) {
		strip_write(&inner,
			    box->left + MAX(0, box_width(box) - strip_measure(canvas, text)) / 2,
			    box->top + (box_height(box) - 1) / 2, text);
		return;
	}
	for (int i = 0, x = box->left + spare / 2; i < (int)text->length; i++) {
		draw_large(&inner, x, box->top, text->letters[i], height);
		x += large_width(text->letters[i], height);
	}
}
