/*
 * Drawing on a pixel display. Widgets fill cells, as on any display. One that can do better also
 * draws dot by dot, and gives the result to dots_put(). A cell belongs to whatever was drawn there
 * last. In the end dots_finish() draws all the other cells, so that the frame's pixels are exactly
 * what the glass is to show.
 */
#pragma once

#include "render/canvas.h"

/* On the glass, from 0, without right and bottom. It may reach beyond the glass. */
struct dot_box {
	int left, top, right, bottom;
};

static inline bool canvas_has_pixels(const struct canvas *canvas)
{
	return canvas->scene->display.grid.height;
}

struct dot_box dots_of_box(const struct canvas *canvas, struct box box);

/* The same, but cells at the display's edge own the margin beside them. */
struct dot_box dots_with_margins(const struct canvas *canvas, struct box box);

/* Make the box's cells show their part of these pixels. They keep their letters, for snapshots. */
void dots_put(const struct canvas *canvas, struct box box, const struct pixels *pixels);

/*
 * Enlarge a cell's pattern to the box's height, with each dot dot_width wide. If the box is wider
 * than that, the pattern's last column fills the rest.
 */
void dots_enlarge(struct pixels *pixels, struct dot_box box, const struct dots *dots,
		  int dot_width);

/*
 * In strokes.c: large digits, centred in the box. Nothing is drawn if they would be no larger than
 * plain text, or on a character display.
 */
void strokes_draw(const struct canvas *canvas, struct box box, const letter_t *letters,
		  size_t count);

/* These two come last, in this order. On a character display they do nothing. */
void dots_finish(const struct pixel_grid *grid, struct frame *frame);
/* Against burn-in, move a lit picture by up to a dot each way, as time passes. */
void dots_wander(const struct canvas *canvas);
