#include "render/dots.h"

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
	const struct scene *scene = canvas->scene;
	return pixels_add_margins(&scene->display.grid, scene->cols, scene->rows,
				  dots_of_box(canvas, box));
}

void dots_put(const struct canvas *canvas, struct box box, const struct pixels *pixels)
{
	const struct box visible = canvas_visible(canvas, box);
	uint64_t *columns = canvas->frame->pixels.columns;

	if (!canvas_shows(canvas, box))
		return;

	const struct dot_box area = dots_with_margins(canvas, visible);
	const uint64_t span = pixels_span(area.top, area.bottom);

	for (int x = area.left; x < area.right; x++)
		columns[x] = (columns[x] & ~span) | (pixels->columns[x] & span);
	for (int y = visible.top; y <= visible.bottom; y++)
		for (int x = visible.left; x <= visible.right; x++)
			canvas->frame->cells[y + canvas->shift_y - 1][x + canvas->shift_x - 1]
				.kind = CELL_PIXELS;
}
