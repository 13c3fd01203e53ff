/* Large digits on a pixel display, drawn with a round pen at whatever size there is room for. */
#include "glyph/font.h"
#include "render/dots.h"

#include <math.h>
#include <string.h>

/* Paths are on a grid of 0 to 8 each way. Widths are in fifths of a digit and its gap. */
enum { PATH_GRID = 8, DIGIT_UNITS = 5, SIGN_UNITS = 2, LETTER_UNITS = 3, DIGIT_WIDTH_MIN = 8 };

static const char signs[] = "0123456789-:.";

/*
 * XY puts the pen down, and XYXY draws a curve that leans to the first point and ends at the
 * second.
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
	struct dot_box box; /* in which all its ink stays */
};

static void stamp(const struct pen *pen, float grid_x, float grid_y)
{
	const struct dot_box *box = &pen->box;
	const int left =
		box->left +
		(int)lroundf(grid_x * (float)(box->right - box->left - pen->size) / PATH_GRID);
	const int top =
		box->top +
		(int)lroundf(grid_y * (float)(box->bottom - box->top - pen->size) / PATH_GRID);

	for (int x = MAX(0, left); x < MIN(PIXELS_WIDTH_MAX, left + pen->size); x++) {
		const int corner = pen->size > 2 && (x == left || x == left + pen->size - 1);

		pen->pixels->columns[x] |= pixels_span(top + corner, top + pen->size - corner);
	}
}

/* In this form a coordinate that does not change stays exact, and so a straight stroke straight. */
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

/* Such as the unit after a number: the font's own letter, enlarged, on the digits' baseline. */
static void draw_letter(const struct pen *pen, letter_t letter)
{
	const struct dots dots = font_draw(letter);
	const int scale = MAX(1, (pen->box.right - pen->box.left) / CELL_WIDTH);
	const int top = pen->box.bottom - (CELL_HEIGHT - 1) * scale;
	const struct dot_box box = { pen->box.left, top, pen->box.left + CELL_WIDTH * scale,
				     top + CELL_HEIGHT * scale };

	dots_enlarge(pen->pixels, box, &dots, scale);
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
	return letter >= '0' && letter <= '9' ? DIGIT_UNITS : LETTER_UNITS;
}

void strokes_draw(const struct canvas *canvas, struct box box, const letter_t *letters,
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
		const struct pen pen = {
			&pixels,
			MAX(2, (width + 2) / 6),
			{ left + units * width / DIGIT_UNITS, top,
			  left + (units + units_of(letters[i])) * width / DIGIT_UNITS - gap,
			  top + height }
		};

		if (path_of(letters[i]))
			draw_path(&pen, path_of(letters[i]));
		else
			draw_letter(&pen, letters[i]);
	}
	dots_put(canvas, box, &pixels);
}
