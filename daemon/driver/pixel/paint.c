#include "driver/pixel/paint.h"

#include "glyph/glyph.h"

#include <string.h>

/* Unicode's box drawing and block elements. Bars and pictures are named by these too. */
enum { JOINING_FIRST = 0x2500, JOINING_LAST = 0x259f };

static void paint_cell(const struct pixel_grid *grid, const struct glass_cell *cell,
		       uint64_t *columns, int top)
{
	const int across = grid->cell_width / (CELL_WIDTH + 1),
		  down = grid->cell_height / CELL_HEIGHT;
	const bool joins = cell->letter >= JOINING_FIRST && cell->letter <= JOINING_LAST;

	for (int x = 0; x < (joins ? grid->cell_width : CELL_WIDTH * across); x++)
		for (int y = 0; y < CELL_HEIGHT; y++)
			if (cell->dots.rows[y] >> MAX(0, CELL_WIDTH - 1 - x / across) & 1)
				columns[x] |= pixels_span(top + y * down, top + (y + 1) * down);
}

static void copy_pixels(const struct pixel_grid *grid, const struct frame *frame, int left, int top,
			struct pixels *pixels)
{
	const struct dot_box cell = { left, top, left + grid->cell_width, top + grid->cell_height };
	const struct dot_box area =
		pixels_add_margins(grid, (int)frame->cols, (int)frame->rows, cell);

	for (int x = area.left; x < area.right; x++)
		pixels->columns[x] |= frame->pixels.columns[x] & pixels_span(area.top, area.bottom);
}

/* The picture visits the eight places round its own, as far as that costs it no dot. */
static void wander(const struct pixel_grid *grid, uint64_t moves, struct pixels *pixels)
{
	static const int ways[] = { 0, 1, 0, -1 };
	const int right = ways[moves % 4], down = grid->top ? ways[moves / 4 % 4] : 0;
	uint64_t *columns = pixels->columns, lit = 0;

	for (size_t x = 0; x < PIXELS_WIDTH; x++)
		lit |= columns[x];
	for (size_t x = 0; x < PIXELS_WIDTH && !(lit & ~pixels_span(1, grid->height - 1)); x++)
		columns[x] = pixels_lower(columns[x], down);
	if (!right || columns[0] || columns[PIXELS_WIDTH - 1])
		return;
	memmove(columns + (right > 0), columns + (right < 0),
		(PIXELS_WIDTH - 1) * sizeof(*columns));
}

void paint_glass(const struct pixel_grid *grid, const struct frame *frame, struct glass *glass)
{
	glass->pixels = (struct pixels){ 0 };
	glyph_draw_all(ROM_A00, frame, glass);
	for (int row = 0; row < (int)frame->rows; row++) {
		for (int col = 0; col < (int)frame->cols; col++) {
			const int left = grid->left + col * grid->cell_width;
			const int top = grid->top + row * grid->cell_height;

			if (frame->cells[row][col].kind == CELL_PIXELS)
				copy_pixels(grid, frame, left, top, &glass->pixels);
			else
				paint_cell(grid, &glass->cells[row][col],
					   &glass->pixels.columns[left], top);
		}
	}
	wander(grid, frame->wander, &glass->pixels);
}
