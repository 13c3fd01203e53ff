/* A line of text as the cells that it takes: one for each letter, and one for each :glyph: */
#pragma once

#include "render/canvas.h"
#include "scene/glyphs.h"

enum { STRIP_MAX = 8192 };

/* Large, but only text that may name a glyph touches the arrays. */
struct strip {
	int length;
	const letter_t *letters;
	bool has_glyphs;
	letter_t own_letters[STRIP_MAX];
	const struct glyph *glyphs[STRIP_MAX];
};

/* The strip borrows the phrase, which may be NULL. */
void strip_load(struct strip *strip, const struct canvas *canvas, const struct phrase *phrase);
int strip_measure(const struct canvas *canvas, const struct phrase *phrase);

/* Draw count cells from the first on, or as many as there are. */
void strip_draw(const struct strip *strip, const struct canvas *canvas, int x, int y, int first,
		int count);

/* Draw a whole phrase, and return its length. */
int strip_write(const struct canvas *canvas, int x, int y, const struct phrase *phrase);

/* How far one step of sliding text is divided: into dots on a graphic display. */
int strip_parts(const struct canvas *canvas);

/* Fill the box's top row from an endless loop of gap blanks and the text, offset parts into it. */
void strip_slide(const struct strip *strip, const struct canvas *canvas, struct box box, int gap,
		 int offset);

struct cell glyph_cell(const struct glyph *glyph);
