/* Drawing dot by dot, on a pixel display. */
#pragma once

#include "render/canvas.h"

static inline bool canvas_has_pixels(const struct canvas *canvas)
{
	return canvas->scene->display.grid.height;
}

struct dot_box dots_of_box(const struct canvas *canvas, struct box box);

/* The same, but cells at the display's edge own the margin beside them. */
struct dot_box dots_with_margins(const struct canvas *canvas, struct box box);

/* Make the box's cells show their part of these pixels. They keep their letters, for snapshots. */
void dots_put(const struct canvas *canvas, struct box box, const struct pixels *pixels);
