/*
 * Large digits of seven segments, two cells wide. With a blank column between them, neighbours
 * never run together. Each height needs just the eight glyphs that a controller has.
 */
#include "render/dots.h"
#include "render/draw.h"
#include "render/line.h"

enum { DIGIT_WIDTH = 2, NUM_WIDTH = 3, NUM_COLON = 10, TALL = BIG_DIGIT_ROWS, SHORT = 2 };

enum segment {
	TOP = 1 << 0,
	UPPER_RIGHT = 1 << 1,
	LOWER_RIGHT = 1 << 2,
	BOTTOM = 1 << 3,
	LOWER_LEFT = 1 << 4,
	UPPER_LEFT = 1 << 5,
	MIDDLE = 1 << 6,
};

/* The edges of a cell that have a stroke along them. */
enum edge { EDGE_TOP = 1, EDGE_BOTTOM = 2, EDGE_LEFT = 4, EDGE_RIGHT = 8 };

static struct cell cell_with_edges(unsigned edges, int height)
{
	/* By edges: what a text snapshot prints, and what shows without a slot. */
	static const letter_t letters[] = U" ▀▄═▌▛▙⊏▐▜▟⊐";
	static const char stand_ins[] = " \"_=||||||||";
	const int stroke = height == TALL ? 3 : 2;
	const unsigned right = (1U << stroke) - 1, left = right << (CELL_WIDTH - stroke);
	struct cell cell = { CELL_DIGIT, letters[edges], .stand_in = (letter_t)stand_ins[edges] };

	/* Short digits would need a ninth glyph, and the ROM's underscore is nearly that one. */
	if (!edges || (edges == EDGE_BOTTOM && height == SHORT))
		return letter_cell(cell.stand_in);
	for (int row = 0; row < CELL_HEIGHT; row++) {
		const bool across = (edges & EDGE_TOP && row < stroke) ||
				    (edges & EDGE_BOTTOM && row >= CELL_HEIGHT - stroke);

		cell.dots.rows[row] =
			(uint8_t)((across ? ALL_DOTS : 0U) | (edges & EDGE_LEFT ? left : 0) |
				  (edges & EDGE_RIGHT ? right : 0));
	}
	return cell;
}

/* 0 for a letter that stays one cell wide. */
static unsigned segments_of(letter_t letter, int height)
{
	static const uint8_t digits[] = {
		0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f
	};

	if (height < SHORT)
		return 0;
	/* A short 7 has a hook, because a top stroke alone would be one more glyph. */
	if (letter == '7' && height == SHORT)
		return digits[7] | UPPER_LEFT;
	if (letter >= '0' && letter <= '9')
		return digits[letter - '0'];
	return letter == '-' ? MIDDLE : 0;
}

static void draw_segments(const struct canvas *canvas, int x, int y, unsigned lit, int height)
{
	for (int row = 0; row < height; row++) {
		const bool upper = row < height / 2, ends_half = (row + 1) % (height / 2) == 0;
		const unsigned left = lit & (upper ? UPPER_LEFT : LOWER_LEFT) ? EDGE_LEFT : 0;
		const unsigned right = lit & (upper ? UPPER_RIGHT : LOWER_RIGHT) ? EDGE_RIGHT : 0;
		const unsigned across =
			(row == 0 && lit & TOP ? EDGE_TOP : 0U) |
			(ends_half && lit & (upper ? MIDDLE : BOTTOM) ? EDGE_BOTTOM : 0U);

		canvas_put(canvas, x, y + row, cell_with_edges(left | across, height));
		canvas_put(canvas, x + 1, y + row, cell_with_edges(right | across, height));
	}
}

static letter_t narrow_letter(letter_t letter, int row, int height)
{
	if (letter == ':' && height >= SHORT)
		return row == height / 2 - 1 || row == height / 2 ? U'·' : ' ';
	return row < height - 1 ? ' ' : letter;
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
		canvas_put(canvas, x, y + row, letter_cell(narrow_letter(letter, row, height)));
}

void draw_num(const struct canvas *canvas, const struct widget *widget)
{
	const int x = widget->data.box.left, digit = widget->data.digit;
	const int height = large_height(canvas->scene->rows);

	if (x < 1 || digit > NUM_COLON)
		return;
	if (digit != NUM_COLON && height >= SHORT)
		canvas_fill(canvas, (struct box){ x, 1, x + NUM_WIDTH - 1, height }, ' ');
	const letter_t letter = digit == NUM_COLON ? ':' : '0' + (letter_t)digit;
	const struct box box = { x, 1, digit == NUM_COLON ? x : x + NUM_WIDTH - 1, height };

	draw_large(canvas, x, 1, letter, height);
	strokes_draw(canvas, box, &letter, 1);
}

/* The columns from one letter to the next. Spaced, a digit has a blank beside a sign too. */
static int advance(const struct string *text, size_t at, int height, bool spaced)
{
	const letter_t letter = text->letters[at];
	const letter_t next = at + 1 < text->length ? text->letters[at + 1] : ' ';
	const bool wide = segments_of(letter, height), next_wide = segments_of(next, height);
	const bool has_gap =
		spaced ? (wide || next_wide) && letter != ' ' && next != ' ' : wide && next_wide;

	return (wide ? DIGIT_WIDTH : 1) + has_gap;
}

static int large_width(const struct string *text, int height, bool spaced)
{
	int width = 0;

	for (size_t i = 0; i < text->length; i++)
		width += advance(text, i, height, spaced);
	return width;
}

static void draw_big_in_cells(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box;
	const struct string *text = widget->data.text;
	const struct canvas inner = canvas_within(canvas, *box);
	const int height = large_height(box_height(box));

	if (!canvas_shows(canvas, *box))
		return;

	const bool spaced = large_width(text, height, true) <= box_width(box);
	const int spare = box_width(box) - large_width(text, height, spaced);

	if (spare < 0) {
		line_write(&inner,
			   box->left + MAX(0, box_width(box) - line_measure(canvas, text)) / 2,
			   box->top + (box_height(box) - 1) / 2, text);
		return;
	}

	int x = box->left + spare / 2;

	for (size_t i = 0; i < text->length; x += advance(text, i++, height, spaced))
		draw_large(&inner, x, box->top, text->letters[i], height);
}

/* On a pixel display, the cells still give a snapshot its text. */
void draw_big(const struct canvas *canvas, const struct widget *widget)
{
	const struct string *text = widget->data.text;

	draw_big_in_cells(canvas, widget);
	strokes_draw(canvas, widget->data.box, text->letters, text->length);
}
