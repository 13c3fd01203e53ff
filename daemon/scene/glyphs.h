/*
 * Named dot patterns: glyphs, which clients define and write as :name:, and LCDproc's icons. Since
 * a name takes one cell, this also turns text into lines of cells.
 */
#pragma once

#include "scene/types.h"

struct glyph {
	struct index_entry entry;
	struct dots dots;
	letter_t stand_in;
	char name[];
};

/* Defines a glyph, or changes the owner's glyph that has this name. */
enum refusal glyphs_set(struct client *owner, const char *name, const struct dots *dots,
			letter_t stand_in);

/* Returns false if the owner has no such glyph. */
bool glyphs_remove(struct client *owner, const char *name);
void glyphs_clear(struct client *owner);

/* Returns the owner's glyph of this name, or else the kept glyph of this name, or NULL. */
const struct glyph *glyphs_find(const struct client *owner, const char *name);

/* This fills the further cells of a letter that is wider than one. No decoded text contains it. */
#define LETTER_CONTINUED UINT32_C(0xffff)

/* A line of text as the cells that it takes: one for each letter, and one for each :glyph:. */
struct line {
	int first, length; /* the caller may narrow these to a part of the line */
	const letter_t *letters;
	const struct glyph *const *glyphs; /* NULL if the letters are the string's own */
};

/*
 * The line borrows the string, which may be NULL, and lasts only until another is loaded. On a
 * pixel display with tall cells, line_load() gives a wide letter, such as a Chinese one, several
 * cells. line_load_letters() never does.
 */
void line_load(struct line *line, const struct client *owner, const struct string *string);
void line_load_letters(struct line *line, const struct client *owner, const struct string *string);

/* Returns the glyph in a cell, counted from the start of the whole line, or NULL. */
static inline const struct glyph *line_glyph_at(const struct line *line, int at)
{
	return line->glyphs ? line->glyphs[at] : NULL;
}

bool line_is_blank(const struct line *line, int first, int count);
/* Returns how many cells from `first` on fill a row of this width, with no letter cut in two. */
int line_row_length(const struct line *line, int first, int width);

/* Returns the number of cells that the text takes. The text may be NULL. This loads a line. */
int glyphs_text_width(const struct client *owner, const struct string *text);

/* One of LCDproc's icons. It is drawn as one cell, or as up to two ASCII characters. */
struct icon {
	const char *name;
	char ascii[3];
	letter_t letter;   /* 0 if the icon is drawn as its ASCII */
	letter_t stand_in; /* shown if no glyph slot is free; 0 if the icon has no dots */
	struct dots dots;
	letter_t picture; /* drawn in place of the ASCII on a pixel display, or 0 */
};

/* Ignores the case of the name. Returns NULL if there is no such icon. */
const struct icon *icon_find(const char *name);
