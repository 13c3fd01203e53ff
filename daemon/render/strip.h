/* A line of text as the cells that it takes: one for each letter, and one for each :glyph: */
#pragma once

#include "render/canvas.h"
#include "scene/glyphs.h"
#include "scene/scroll.h"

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
bool strip_is_blank(const struct strip *strip, int first, int count);

/* Draw count cells from the first on, or as many as there are. */
void strip_draw(const struct strip *strip, const struct canvas *canvas, int x, int y, int first,
		int count);

/* Draw a whole phrase, and return its length. */
int strip_write(const struct canvas *canvas, int x, int y, const struct phrase *phrase);

/* Fill the box's top row from an endless loop of the scroll's gap and the text. */
void strip_slide(const struct strip *strip, const struct canvas *canvas, struct box box,
		 const struct scroll *scroll, int offset);

struct cell glyph_cell(const struct glyph *glyph);
