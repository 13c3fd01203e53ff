/*
 * Sets one row of large text or of a page, from left to right.
 *
 * A page's line has marks in braces between its texts; protocol.md lists them. The same code lays
 * a row out in dots and, with FONT_CELLS, in the cells of a character display. Every width includes
 * the gap after the last letter.
 */
#pragma once

#include "glyph/typeface.h"
#include "scene/glyphs.h"

/* The rest of a longer row is left out, so that setting it takes a bounded time. */
enum { PIECES_MAX = 32 };

/* Some of the cells of a line. */
struct span {
	int first, length;
};

enum piece_kind {
	PIECE_TEXT,
	PIECE_FILL,
	PIECE_COLUMN,
	PIECE_BAR,
	PIECE_GRAPH,
	PIECE_RULE,
	PIECE_LARGE,
	PIECE_OR,
	PIECE_KIND_COUNT
};

struct piece {
	enum piece_kind kind;
	struct span span; /* the text, or what follows a mark's colon */
	int x, width;
};

struct set_row {
	struct piece pieces[PIECES_MAX];
	size_t count;
	/* Bars and graphs count with their least width, and have no ascent. */
	struct extent extent;
	bool fits;
};

/* Reads the piece at the start of *rest, and moves past it. */
struct piece typeset_take_piece(const struct line *line, struct span *rest);

/* Reads the whole number at the start of *rest, and moves past it and the letter after it. */
int typeset_take_number(const struct line *line, struct span *rest);

/* Measures a text. It stops once the width is more than the room. */
struct extent typeset_measure(const struct line *line, struct span span, struct font font,
			      int room);
/* Draws a text with the left end of its baseline at x and y. */
void typeset_draw(struct pixels *pixels, const struct line *line, struct span span,
		  struct font font, int x, int y);

/*
 * Lays out a row in the given room. If it does not fit, the measuring may stop early. A room of 0
 * measures all of it, and gives each piece its least width.
 */
struct set_row typeset_row(const struct line *line, struct span span, bool has_marks,
			   struct font font, int room);
