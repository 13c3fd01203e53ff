/* What every widget draws with: a canvas, the timing of animations, and lines of text. */
#pragma once

#include "scene/glyphs.h"
#include "scene/scroll.h"

/* A window on the frame, with its own origin and clipping. Cells count from 1. */
struct canvas {
	struct frame *frame;
	const struct scene *scene;
	const struct client *owner; /* whose glyphs its text may name */
	int64_t *next_change_us;    /* each animation lowers this to the time of its next step */
	int shift_x, shift_y;	    /* added to a position to give the display's */
	struct box clip;	    /* on the display */
	int width;		    /* of the display or frame, which a title fills */
};

/* Returns the visible part of a box. Its width or height is below 1 if nothing is visible. */
struct box canvas_visible(const struct canvas *canvas, struct box box);
bool canvas_shows(const struct canvas *canvas, struct box box);

/* Returns a canvas with the same coordinates that is clipped to the box. */
struct canvas canvas_within(const struct canvas *canvas, struct box box);

void canvas_put(const struct canvas *canvas, int x, int y, struct cell cell);
void canvas_fill(const struct canvas *canvas, struct box box, letter_t letter);
void canvas_ascii(const struct canvas *canvas, int x, int y, const char *text);

static inline struct cell letter_cell(letter_t letter)
{
	return (struct cell){ .kind = CELL_LETTER, .letter = letter };
}

/*
 * Returns the present offset of text that started to scroll at started_us, by the clock of the
 * screen in view. It lowers *next_change_us to the time of the next step.
 */
int motion_scroll(const struct canvas *canvas, const struct scroll *scroll, int64_t started_us);

/*
 * The pattern has a bit for each frame of a repeating cycle, from bit 0. Returns the bit of the
 * present frame, and lowers *next_change_us to the time when that changes.
 */
bool motion_pattern(const struct canvas *canvas, unsigned pattern, unsigned frame_count);

/* Returns how far from the left to start something that leaves this much of its room spare. */
int align_indent(enum widget_style align, int spare);

/* Draws count cells from index first on, or as many as the line has. */
void line_draw(const struct line *line, const struct canvas *canvas, int x, int y, int first,
	       int count);

/* Draws a whole string, and returns its length in cells. */
int line_write(const struct canvas *canvas, int x, int y, const struct string *string);

/* Returns a blank beyond the ends of the line. */
struct cell line_cell(const struct line *line, int at);
struct cell line_glyph_cell(const struct glyph *glyph);
