/*
 * Large digits in cells. They have seven segments and are two cells wide, with a blank column
 * between them so that neighbours never run together. Each height needs just the eight glyphs that
 * a controller has. A pixel display shows a font's digits instead, and these serve its snapshots.
 */
#include "glyph/typeface.h"
#include "render/draw.h"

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
	/*
	 * Indexed by edges, these give the letter for a text snapshot, and the letter to show if no
	 * glyph slot is free.
	 */
	static const letter_t letters[] = U" ▀▄═▌▛▙⊏▐▜▟⊐";
	static const char stand_ins[] = " \"_=||||||||";
	const int stroke = height == TALL ? 3 : 2;
	const unsigned right = (1U << stroke) - 1, left = right << (CELL_WIDTH - stroke);
	struct cell cell = { CELL_DIGIT, letters[edges], .stand_in = (letter_t)stand_ins[edges] };

	/*
	 * Short digits would need a ninth glyph for this, and the ROM's underscore is close enough.
	 */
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

/* Returns the segments to light, or 0 for a letter that stays one cell wide. */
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
	if (segments_of(letter, height))
		draw_segments(canvas, x, y, segments_of(letter, height), height);
	else
		for (int row = 0; row < height; row++)
			canvas_put(canvas, x, y + row,
				   letter_cell(narrow_letter(letter, row, height)));
}

/* All of LCDproc's digits and its colon get the largest font whose digit fits a digit's cells. */
static void draw_num_in_dots(const struct canvas *canvas, struct box box, letter_t letter)
{
	const struct dot_box area = dots_of_box(canvas, box);
	/* A letter's width includes a gap of up to four dots, of which two are enough. */
	const int width = NUM_WIDTH * canvas->scene->display.grid.cell_width + 2;
	struct font font = { .size = FONT_LARGEST };
	struct pixels pixels = { 0 };

	while (font.size > FONT_8 && (typeface_measure(font, '0', NULL).width > width ||
				      typeface_capital_height(font) >= area.bottom - area.top))
		font.size--;
	typeface_draw_in_cells(&pixels, font, letter, NULL, area);
	dots_put(canvas, box, &pixels);
}

void draw_num(const struct canvas *canvas, const struct widget *widget)
{
	const int x = widget->data.box.left, digit = widget->data.digit;
	const int rows = canvas->scene->rows, height = large_height(rows);
	const int y = rows > TALL ? 1 + (rows - height) / 2 : 1, bottom = y + height - 1;

	if (x < 1 || digit > NUM_COLON)
		return;
	if (digit != NUM_COLON && height >= SHORT)
		canvas_fill(canvas, (struct box){ x, y, x + NUM_WIDTH - 1, bottom }, ' ');

	const letter_t letter = digit == NUM_COLON ? ':' : '0' + (letter_t)digit;
	const struct box box = { x, y, digit == NUM_COLON ? x : x + NUM_WIDTH - 1, bottom };

	draw_large(canvas, x, y, letter, height);
	if (canvas->scene->display.grid.height)
		draw_num_in_dots(canvas, box, letter);
}

/*
 * Returns the columns from one letter to the next. Two digits always have a blank between them. If
 * spaced is set, so do a digit and a sign.
 */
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

void draw_big(const struct canvas *canvas, const struct widget *widget)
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
		const int indent =
			MAX(0, box_width(box) - glyphs_text_width(canvas->owner, text)) / 2;

		line_write(&inner, box->left + indent, box->top + (box_height(box) - 1) / 2, text);
		return;
	}

	int x = box->left + spare / 2;

	for (size_t i = 0; i < text->length; x += advance(text, i++, height, spaced))
		draw_large(&inner, x, box->top, text->letters[i], height);
}
