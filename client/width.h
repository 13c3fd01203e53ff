/* How many cells text takes on the display, where a :glyph: takes one. */
#pragma once

#include "client/server.h"

/* Ask the daemon for the glyphs' names, if this text may use one. Not within a batch. */
void width_learn_glyphs(struct server *server, const char *text);

/* Of the first size bytes. */
size_t width_of(const struct server *server, const char *text, size_t size);
/* How many bytes from its start fit in this many cells. */
size_t width_fit(const struct server *server, const char *text, size_t cells);
