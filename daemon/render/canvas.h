/* What every widget draws with: a clipped window on the frame, animation, and lines of text. */
#pragma once

#include "scene/glyphs.h"
#include "scene/scroll.h"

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

/* The offset of text that started at this time of the visible screen's clock. */
int motion_scroll(const struct canvas *canvas, const struct scroll *scroll, int64_t started_us);

/* Whether a cycle of frames, one bit each from bit 0, is in a frame whose bit is set. */
bool motion_pattern(const struct canvas *canvas, unsigned pattern, unsigned frame_count);

/* Only text that may name a glyph uses the arrays. */
struct line {
	int first, length; /* it may be narrowed to a part of the cells that were loaded */
	const letter_t *letters;
	letter_t own_letters[LINE_SIZE];
	const struct glyph *glyphs[LINE_SIZE];
};

/* The line borrows the string, which may be NULL. */
void line_load(struct line *line, const struct canvas *canvas, const struct string *string);
bool line_is_blank(const struct line *line, int first, int count);

/* Draw count cells from the first on, or as many as there are. */
void line_draw(const struct line *line, const struct canvas *canvas, int x, int y, int first,
	       int count);

/* Draw a whole string, and return its length. */
int line_write(const struct canvas *canvas, int x, int y, const struct string *string);

/* Fill the box's top row from an endless loop of the scroll's gap and the text. */
void line_slide(const struct line *line, const struct canvas *canvas, struct box box,
		const struct scroll *scroll, int offset);

struct cell line_glyph_cell(const struct glyph *glyph);
