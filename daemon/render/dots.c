/* Turns cells into dots on a pixel display, and shifts the picture against burn-in. */
#include "glyph/glyph.h"
#include "render/draw.h"

#include <string.h>

/*
 * The range of Unicode's box drawing and block elements. Cells of bars and pictures have such
 * letters too.
 */
enum { JOINING_FIRST = 0x2500, JOINING_LAST = 0x259f };

/* Extends a box of whole cells over each margin that lies between it and the display's edge. */
static struct dot_box add_margins(const struct pixel_grid *grid, struct dot_box box)
{
	return (struct dot_box){
		box.left == grid->left ? 0 : box.left,
		box.top == grid->top ? 0 : box.top,
		box.right == grid->width - grid->left ? grid->width : box.right,
		box.bottom == grid->height - grid->top ? grid->height : box.bottom,
	};
}

static void copy_area(struct pixels *to, const struct pixels *from, struct dot_box area)
{
	const uint64_t span = pixels_span(area.top, area.bottom);

	for (int x = area.left; x < area.right; x++)
		to->columns[x] = (to->columns[x] & ~span) | (from->columns[x] & span);
}

struct dot_box dots_of_box(const struct canvas *canvas, struct box box)
{
	const struct pixel_grid *grid = &canvas->scene->display.grid;

	return (struct dot_box){
		grid->left + (box.left + canvas->shift_x - 1) * grid->cell_width,
		grid->top + (box.top + canvas->shift_y - 1) * grid->cell_height,
		grid->left + (box.right + canvas->shift_x) * grid->cell_width,
		grid->top + (box.bottom + canvas->shift_y) * grid->cell_height,
	};
}

struct dot_box dots_with_margins(const struct canvas *canvas, struct box box)
{
	return add_margins(&canvas->scene->display.grid, dots_of_box(canvas, box));
}

void dots_put(const struct canvas *canvas, struct box box, const struct pixels *pixels)
{
	const struct box visible = canvas_visible(canvas, box);

	if (!canvas_shows(canvas, box))
		return;
	copy_area(&canvas->frame->pixels, pixels, dots_with_margins(canvas, visible));
	for (int y = visible.top; y <= visible.bottom; y++)
		for (int x = visible.left; x <= visible.right; x++)
			canvas->frame->cells[y + canvas->shift_y - 1][x + canvas->shift_x - 1]
				.kind = CELL_PIXELS;
}

void dots_enlarge(struct pixels *pixels, struct dot_box box, const struct dots *dots, int dot_width)
{
	const int dot_height = (box.bottom - box.top) / CELL_HEIGHT;

	for (int y = 0; y < CELL_HEIGHT; y++) {
		const uint64_t span =
			pixels_span(box.top + y * dot_height, box.top + (y + 1) * dot_height);

		for (int x = MAX(0, box.left);
		     dots->rows[y] && x < MIN(PIXELS_WIDTH_MAX, box.right); x++)
			if (dots->rows[y] &
			    1 << MAX(0, CELL_WIDTH - 1 - (x - box.left) / dot_width))
				pixels->columns[x] |= span;
	}
}

/* Lines and blocks cross the gap to the next cell, and letters leave it dark. */
static void draw_cell(struct pixels *pixels, struct dot_box box, const struct cell *cell)
{
	const int dot_width = (box.right - box.left) / CELL_PITCH;

	if (cell->letter < JOINING_FIRST || cell->letter > JOINING_LAST)
		box.right -= dot_width;
	dots_enlarge(pixels, box, &cell->dots, dot_width);
}

void dots_finish(const struct pixel_grid *grid, struct frame *frame)
{
	if (!grid->height)
		return;

	struct pixels finished = { 0 };

	for (int row = 0; row < (int)frame->rows; row++) {
		for (int col = 0; col < (int)frame->cols; col++) {
			struct cell *cell = &frame->cells[row][col];
			/*
			 * A pixel display has no ROM, so raw codes are read as in the common A00.
			 */
			const struct glass_cell drawn = glyph_draw_cell(ROM_A00, cell);
			const int left = grid->left + col * grid->cell_width;
			const int top = grid->top + row * grid->cell_height;
			const struct dot_box box = { left, top, left + grid->cell_width,
						     top + grid->cell_height };

			cell->letter = drawn.letter;
			cell->dots = drawn.dots;
			if (cell->kind == CELL_PIXELS)
				copy_area(&finished, &frame->pixels, add_margins(grid, box));
			else
				draw_cell(&finished, box, cell);
		}
	}
	frame->pixels = finished;
}

/* The picture visits the eight positions around its own, but never moves a lit dot off the edge. */
static void move_picture(const struct pixel_grid *grid, int64_t moves, uint64_t *columns)
{
	static const int ways[] = { 0, 1, 0, -1 };
	const int right = ways[moves % 4], down = grid->top ? ways[moves / 4 % 4] : 0;
	const size_t width = (size_t)grid->width;
	uint64_t lit = 0;

	for (size_t x = 0; x < width; x++)
		lit |= columns[x];
	for (size_t x = 0; x < width && !(lit & ~pixels_span(1, grid->height - 1)); x++)
		columns[x] = pixels_lower(columns[x], down);
	if (!right || columns[right > 0 ? width - 1 : 0])
		return;
	memmove(columns + (right > 0), columns + (right < 0), (width - 1) * sizeof(*columns));
	columns[right > 0 ? 0 : width - 1] = 0;
}

void dots_shift_picture(const struct canvas *canvas)
{
	const struct scene *scene = canvas->scene;
	const int64_t period_us = scene->display.wander_ms * US_PER_MS;

	if (!period_us || canvas->frame->power == POWER_OFF)
		return;

	const int64_t moves = (scene->now_us - scene->created_us) / period_us;

	move_picture(&scene->display.grid, moves, canvas->frame->pixels.columns);
	*canvas->next_change_us =
		MIN(*canvas->next_change_us, scene->created_us + (moves + 1) * period_us);
}
