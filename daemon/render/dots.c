/* Turns cells into dots on a pixel display, and shifts the picture against burn-in. */
#include "glyph/glyph.h"
#include "glyph/typeface.h"
#include "render/draw.h"
#include "scene/layout.h"

#include <string.h>

/*
 * The range of Unicode's box drawing and block elements. Cells of bars and pictures have such
 * letters too.
 */
enum { JOINING_FIRST = 0x2500, JOINING_LAST = 0x259f };

void dots_fill(struct pixels *pixels, struct dot_box box)
{
	for (int x = MAX(0, box.left); x < MIN(PIXELS_WIDTH_MAX, box.right); x++)
		pixels->columns[x] |= pixels_span(box.top, box.bottom);
}

void dots_copy(struct pixels *to, const struct pixels *from, struct dot_box box)
{
	const uint64_t span = pixels_span(box.top, box.bottom);

	for (int x = MAX(0, box.left); x < MIN(PIXELS_WIDTH_MAX, box.right); x++)
		to->columns[x] = (to->columns[x] & ~span) | (from->columns[x] & span);
}

void dots_draw_rule(struct pixels *pixels, int left, int right, int y)
{
	for (int x = left; x < right; x += 2)
		dots_fill(pixels, (struct dot_box){ x, y, x + 1, y + 1 });
}

struct dot_box dots_of_box(const struct canvas *canvas, struct box box)
{
	const int x = canvas->shift_x, y = canvas->shift_y;

	return layout_dots(
		&canvas->scene->display.grid,
		(struct box){ box.left + x, box.top + y, box.right + x, box.bottom + y });
}

struct dot_box dots_of_capitals(const struct canvas *canvas, struct box row)
{
	const int height = typeface_capital_height(typeface_of_cells(&canvas->scene->display.grid));
	const struct dot_box box = dots_of_box(canvas, row);
	const int baseline = (box.top + box.bottom + height) / 2;

	return (struct dot_box){ box.left, baseline - height, box.right - 1, baseline };
}

struct dot_box dots_with_margins(const struct canvas *canvas, struct box box)
{
	return pixel_grid_add_margins(&canvas->scene->display.grid, dots_of_box(canvas, box));
}

void dots_put(const struct canvas *canvas, struct box box, const struct pixels *pixels)
{
	const struct box visible = canvas_visible(canvas, box);

	if (!canvas_shows(canvas, box))
		return;
	dots_copy(&canvas->frame->pixels, pixels, dots_with_margins(canvas, visible));
	for (int y = visible.top; y <= visible.bottom; y++)
		for (int x = visible.left; x <= visible.right; x++)
			canvas->frame->cells[y + canvas->shift_y - 1][x + canvas->shift_x - 1]
				.kind = CELL_PIXELS;
}

/* Stretches a pattern over its cell. Its last column also fills the gap to the next cell. */
static void draw_stretched(struct pixels *pixels, struct dot_box box, const struct dots *dots)
{
	const int width = (box.right - box.left) / CELL_PITCH;
	const int height = (box.bottom - box.top) / CELL_HEIGHT;

	for (int y = 0; y < CELL_HEIGHT; y++) {
		for (int x = 0; dots->rows[y] && x < CELL_PITCH; x++) {
			const int left = box.left + x * width, top = box.top + y * height;

			if (dots->rows[y] >> MAX(0, CELL_WIDTH - 1 - x) & 1)
				dots_fill(pixels, (struct dot_box){ left, top, left + width,
								    top + height });
		}
	}
}

/* Lines, blocks and pictures join their neighbours. Letters keep their shape in any cell. */
static void draw_cell(struct pixels *pixels, struct font font, struct dot_box box,
		      const struct cell *cell)
{
	/* A pixel display has no ROM, so raw codes are read as in the common A00. */
	const struct glass_cell drawn = glyph_draw_cell(ROM_A00, cell);
	const bool is_from_font = cell->kind == CELL_LETTER && font.size > FONT_8;

	if (drawn.letter >= JOINING_FIRST && drawn.letter <= JOINING_LAST)
		draw_stretched(pixels, box, &drawn.dots);
	else if (cell->letter != ' ' || cell->kind != CELL_LETTER)
		typeface_draw_in_cells(pixels, font, glyph_name_letter(ROM_A00, cell->letter),
				       is_from_font ? NULL : &drawn.dots, box);
}

/* Draws cells from the given dot on. Those that have been drawn dot by dot are left out. */
static void draw_cells(struct pixels *pixels, const struct pixel_grid *grid,
		       const struct cell *cells, int count, int left, int top)
{
	const struct font font = typeface_of_cells(grid);

	for (int first = 0, end; first < count; first = end) {
		const struct cell *cell = &cells[first];

		end = first + 1;
		while (end < count && cell->letter > '~' && cells[end].kind == CELL_LETTER &&
		       cells[end].letter == LETTER_CONTINUED)
			end++;
		if (cell->kind == CELL_PIXELS || cell->letter == LETTER_CONTINUED)
			continue;

		const struct dot_box box = { left + first * grid->cell_width, top,
					     left + end * grid->cell_width,
					     top + grid->cell_height };
		struct pixels letter = { 0 };

		draw_cell(&letter, font, box, cell);
		dots_copy(pixels, &letter, box);
	}
}

void dots_slide_cells(const struct canvas *canvas, struct box row, const struct cell *cells,
		      int count, int dots)
{
	const struct pixel_grid *grid = &canvas->scene->display.grid;
	const struct dot_box box = dots_of_box(canvas, row);
	struct pixels all = { 0 }, within = { 0 };

	draw_cells(&all, grid, cells, count, box.left - LETTER_CELLS_MAX * grid->cell_width - dots,
		   box.top);
	dots_copy(&within, &all, box);
	dots_put(canvas, row, &within);
}

/* Leaves a row's cells as a snapshot gives them: with the letters that are shown, and no gaps. */
static void describe_row(struct cell *cells, int count, struct font font)
{
	int kept = 0;

	for (int col = 0; col < count; col++) {
		struct cell cell = cells[col];
		const letter_t letter = glyph_name_letter(ROM_A00, cell.letter);
		const struct glass_cell drawn = glyph_draw_cell(ROM_A00, &cell);
		const bool is_shown = font.size > FONT_8 && typeface_is_in_a_file(letter);

		cell.letter = is_shown ? letter : drawn.letter;
		cell.dots = drawn.dots;
		if (letter != LETTER_CONTINUED)
			cells[kept++] = cell;
	}
	while (kept < count)
		cells[kept++] = letter_cell(' ');
}

void dots_finish(const struct pixel_grid *grid, struct frame *frame)
{
	if (!grid->height)
		return;

	const int cols = (int)frame->cols;
	struct pixels finished = { 0 };

	for (int row = 1; row <= (int)frame->rows; row++) {
		struct cell *cells = frame->cells[row - 1];
		const struct dot_box start = layout_dots(grid, (struct box){ 1, row, 1, row });

		draw_cells(&finished, grid, cells, cols, start.left, start.top);
		for (int col = 1; col <= cols; col++) {
			const struct dot_box box =
				layout_dots(grid, (struct box){ col, row, col, row });

			if (cells[col - 1].kind == CELL_PIXELS)
				dots_copy(&finished, &frame->pixels,
					  pixel_grid_add_margins(grid, box));
		}
		describe_row(cells, cols, typeface_of_cells(grid));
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
