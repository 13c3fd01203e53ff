/* From what a controller holds and what it should show, to the transfers that get it there. */
#pragma once

#include "driver/hd44780/plan.h"

enum { NO_CURSOR = -1, TALL_GLYPH_SIZE = 16 };

/* What one controller should show. */
struct picture {
	uint8_t codes[DDRAM_SIZE]; /* by cell */
	maybe_byte glyphs[CGRAM_SIZE];
	maybe_byte pixels[RAM_MAX];
	bool tall_glyphs;
	int cursor_cell;
};

/* Add to the plan, and bring the shadow up to date. No glyph is redefined while a cell shows it. */
void plan_picture(struct plan *plan, struct shadow *shadow, const struct picture *picture);
