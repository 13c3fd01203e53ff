/* Named dot patterns: glyphs, which clients define and write as :name:, and LCDproc's icons. */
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

/*
 * Moves *at past the letters that make one cell of the text. Returns the glyph that they name, or
 * NULL if the cell is a plain letter. after_glyph tells whether the previous cell was a glyph.
 */
const struct glyph *glyphs_read_cell(const struct client *owner, const struct string *text,
				     size_t *at, bool after_glyph);
static inline bool glyphs_any(const struct client *owner)
{
	return owner->glyphs.count || owner->scene->kept.glyphs.count;
}

/* Returns the number of cells that the text takes. The text may be NULL. */
int glyphs_text_width(const struct client *owner, const struct string *text);

/* One of LCDproc's icons. It is drawn as one cell, or as up to two ASCII characters. */
struct icon {
	const char *name;
	char ascii[3];
	letter_t letter;   /* 0 if the icon is drawn as its ASCII */
	letter_t stand_in; /* shown if no glyph slot is free; 0 if the icon has no dots */
	struct dots dots;
};

/* Ignores the case of the name. Returns NULL if there is no such icon. */
const struct icon *icon_find(const char *name);
