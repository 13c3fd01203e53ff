/* Named dot patterns: glyphs, which clients define and write as :name:, and LCDproc's icons. */
#pragma once

#include "scene/types.h"

struct glyph {
	struct index_entry entry;
	struct dots dots;
	letter_t stand_in;
	char name[];
};

/* Define a glyph, or redraw the one that has this name. */
enum refusal glyphs_set(struct client *owner, const char *name, const struct dots *dots,
			letter_t stand_in);

/* False if the owner has no such glyph. */
bool glyphs_remove(struct client *owner, const char *name);
void glyphs_clear(struct client *owner);

/* The owner's own glyph, else the kept one, else NULL. */
const struct glyph *glyphs_find(const struct client *owner, const char *name);

/*
 * The glyph that the text names from letter *at on, or NULL. Either way *at moves past one cell.
 * after_glyph tells whether the cell before was a glyph.
 */
const struct glyph *glyphs_read_cell(const struct client *owner, const struct string *text,
				     size_t *at, bool after_glyph);
static inline bool glyphs_any(const struct client *owner)
{
	return owner->glyphs.count || owner->scene->kept.glyphs.count;
}

/* In cells. The text may be NULL. */
int glyphs_text_width(const struct client *owner, const struct string *text);

/* One cell, or if that has no letter, ASCII. */
struct icon {
	const char *name;
	char ascii[3];
	letter_t letter;   /* 0 if the icon is drawn as its ASCII */
	letter_t stand_in; /* shown if no glyph slot is free; 0 if the icon has no dots */
	struct dots dots;
};

/* In any letter case. NULL if there is none. */
const struct icon *icon_find(const char *name);
