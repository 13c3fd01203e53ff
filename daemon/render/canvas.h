/* A window on the frame, with its own origin and clipping. Cells count from 1. */
#pragma once

#include "scene/types.h"

struct canvas {
	struct frame *frame;
	const struct scene *scene;
	const struct client *owner; /* whose glyphs its text may name */
	int64_t *next_change_us;    /* lowered by whatever moves */
	int shift_x, shift_y;	    /* added to a position to give the display's */
	struct box clip;	    /* on the display */
	int width;		    /* what a title fills */
};

/* The part of a box that can be seen. It is empty if its width or height is below 1. */
struct box canvas_visible(const struct canvas *canvas, struct box box);
bool canvas_shows(const struct canvas *canvas, struct box box);

/* The same coordinates, clipped to a box. */
struct canvas canvas_within(const struct canvas *canvas, struct box box);

void canvas_put(const struct canvas *canvas, int x, int y, struct cell cell);
void canvas_fill(const struct canvas *canvas, struct box box, letter_t letter);
void canvas_ascii(const struct canvas *canvas, int x, int y, const char *text);

static inline struct cell letter_cell(letter_t letter)
{
	return (struct cell){ .kind = CELL_LETTER, .letter = letter };
}
