#include "render/canvas.h"

static struct box shifted(struct box box, int x, int y)
{
	return (struct box){ box.left + x, box.top + y, box.right + x, box.bottom + y };
}

struct box canvas_visible(const struct canvas *canvas, struct box box)
{
	const struct box clip = shifted(canvas->clip, -canvas->shift_x, -canvas->shift_y);

	return (struct box){ MAX(box.left, clip.left), MAX(box.top, clip.top),
			     MIN(box.right, clip.right), MIN(box.bottom, clip.bottom) };
}

bool canvas_shows(const struct canvas *canvas, struct box box)
{
	const struct box visible = canvas_visible(canvas, box);

	return box_width(&visible) > 0 && box_height(&visible) > 0;
}

struct canvas canvas_within(const struct canvas *canvas, struct box box)
{
	struct canvas inner = *canvas;

	inner.clip = shifted(canvas_visible(canvas, box), canvas->shift_x, canvas->shift_y);
	return inner;
}

void canvas_put(const struct canvas *canvas, int x, int y, struct cell cell)
{
	if (canvas_shows(canvas, (struct box){ x, y, x, y }))
		canvas->frame->cells[y + canvas->shift_y - 1][x + canvas->shift_x - 1] = cell;
}

void canvas_fill(const struct canvas *canvas, struct box box, letter_t letter)
{
	const struct box visible = canvas_visible(canvas, box);

	for (int y = visible.top; y <= visible.bottom; y++)
		for (int x = visible.left; x <= visible.right; x++)
			canvas_put(canvas, x, y, letter_cell(letter));
}

void canvas_ascii(const struct canvas *canvas, int x, int y, const char *text)
{
	for (; *text; text++)
		canvas_put(canvas, x++, y, letter_cell((uint8_t)*text));
}
