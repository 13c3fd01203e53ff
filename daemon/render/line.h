/* A line of text as the cells that it takes: one for each letter, and one for each :glyph: */
#pragma once

#include "render/canvas.h"
#include "scene/glyphs.h"
#include "scene/scroll.h"

/* Only text that may name a glyph uses the arrays. */
struct line {
	int first, length; /* it may be narrowed to a part of the cells that were loaded */
	const letter_t *letters;
	letter_t own_letters[LINE_SIZE];
	const struct glyph *glyphs[LINE_SIZE];
};

/* The line borrows the string, which may be NULL. */
void line_load(struct line *line, const struct canvas *canvas, const struct string *string);
int line_measure(const struct canvas *canvas, const struct string *string);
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
