/* Dot patterns that clients name, and use in text as :name: */
#pragma once

#include "scene/client.h"
#include "scene/limits.h"

enum { GLYPH_NAME_MAX = 32 };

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
