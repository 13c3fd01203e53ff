/*
 * Large digits. On a pixel display they are drawn with a round pen, at whatever size there is room
 * for. In cells they have seven segments and are two cells wide, with a blank column between them
 * so that neighbours never run together. Each height needs just the eight glyphs that a controller
 * has.
 */
#include "render/draw.h"

#include <math.h>
#include <string.h>

/* Paths lie on a grid of 0 to 8 each way. A unit of width is a fifth of a digit with its gap. */
enum { PATH_GRID = 8, DIGIT_UNITS = 5, SIGN_UNITS = 2, MINUS_UNITS = 3, DIGIT_WIDTH_MIN = 8 };

static const char signs[] = "0123456789-:.";

/*
 * There is one path for each of the signs. A group of two digits, XY, moves the pen without
 * drawing. A group of four draws a quadratic curve, with its control point first and then its end.
 */
static const char *const paths[] = {
	"40 8083 8585 8848 0805 0303 0040",
	"12 4150 5858",
	"02 0040 8082 8345 0707 0808 8888",
	"01 1040 8082 8434 8486 8848 1807",
	"68 6060 0606 8686",
	"70 1010 0404 1343 8385 8848 1807",
	"71 6040 0004 0606 0848 8886 8343 0305",
	"00 8080 3438",
	"44 0402 0040 8082 8444 0406 0848 8886 8444",
	"17 2848 8884 8282 8040 0002 0545 8583",
	"14 7474",
	"42 4242 46 4646",
	"48 4848",
};

struct pen {
	struct pixels *pixels;
	int size;
	struct dot_box box; /* the pen draws only inside this box */
};

/* Draws one touch of the pen, as a square without its corners. */
static void stamp(const struct pen *pen, float grid_x, float grid_y)
{
	const struct dot_box *box = &pen->box;
	const float width = (float)(box->right - box->left - pen->size);
	const float height = (float)(box->bottom - box->top - pen->size);
	const int left = box->left + (int)lroundf(grid_x * width / PATH_GRID);
	const int top = box->top + (int)lroundf(grid_y * height / PATH_GRID);

	for (int x = MAX(0, left); x < MIN(PIXELS_WIDTH_MAX, left + pen->size); x++) {
		const int corner = pen->size > 2 && (x == left || x == left + pen->size - 1);

		pen->pixels->columns[x] |= pixels_span(top + corner, top + pen->size - corner);
	}
}

/*
 * Returns one coordinate of a point on a quadratic curve. In this form of the formula, a coordinate
 * that does not change stays exact, so straight strokes stay straight.
 */
static float on_curve(char from, char towards, char to, float t)
{
	return (float)(from - '0') +
	       t * (2 * (1 - t) * (float)(towards - from) + t * (float)(to - from));
}

static void draw_path(const struct pen *pen, const char *path)
{
	/* No step may be longer than a dot. */
	const int steps = 2 * (pen->box.bottom - pen->box.top);
	const char *from = path;

	for (size_t length; (length = strcspn(path, " ")); path += length + (path[length] == ' ')) {
		for (int step = 0; length > 2 && step <= steps; step++) {
			const float t = (float)step / (float)steps;

			stamp(pen, on_curve(from[0], path[0], path[2], t),
			      on_curve(from[1], path[1], path[3], t));
		}
		from = path + length - 2;
	}
}

static const char *path_of(letter_t letter)
{
	const char *sign = letter && letter < 0x80 ? strchr(signs, (int)letter) : NULL;

	return sign ? paths[sign - signs] : NULL;
}

static int units_of(letter_t letter)
{
	if (letter == ':' || letter == '.' || letter == ' ')
		return SIGN_UNITS;
	return letter == '-' ? MINUS_UNITS : DIGIT_UNITS;
}

/*
 * Draws large digits with the pen, centred in the box. Nothing is drawn on a character display, or
 * if the digits would be no larger than plain text.
 */
static void strokes_draw(const struct canvas *canvas, struct box box, const letter_t *letters,
			 size_t count)
{
	const struct dot_box area = dots_of_box(canvas, box);
	const int room = MIN(PIXELS_HEIGHT_MAX, area.bottom - area.top) - 2;
	const int room_across = MIN(canvas->scene->display.grid.width, area.right - area.left);
	int units = 0;

	for (size_t i = 0; i < count; i++)
		units += units_of(letters[i]);

	/* A digit looks best from 1.5 to 2.2 times as tall as it is wide. */
	const int width = MIN(room * 2 / 3, room_across * DIGIT_UNITS / MAX(units, 1));
	const int height = MIN(room, width * 11 / 5), gap = MAX(2, width / 6);
	const int left = (area.left + area.right - units * width / DIGIT_UNITS + gap) / 2;
	const int top = (area.top + area.bottom - height) / 2;
	struct pixels pixels = { 0 };

	if (width < DIGIT_WIDTH_MIN || !canvas_shows(canvas, box))
		return;
	units = 0;
	for (size_t i = 0; i < count; units += units_of(letters[i++])) {
		const int from = left + units * width / DIGIT_UNITS;
		const int to = left + (units + units_of(letters[i])) * width / DIGIT_UNITS - gap;
		const struct pen pen = { .pixels = &pixels,
					 .size = MAX(2, (width + 2) / 6),
					 .box = { from, top, to, top + height } };

		if (path_of(letters[i]))
			draw_path(&pen, path_of(letters[i]));
	}
	dots_put(canvas, box, &pixels);
}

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
	strokes_draw(canvas, box, &letter, 1);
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
		const int indent =
			MAX(0, box_width(box) - glyphs_text_width(canvas->owner, text)) / 2;

		line_write(&inner, box->left + indent, box->top + (box_height(box) - 1) / 2, text);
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
