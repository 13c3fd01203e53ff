/* Plans the transfers that take a controller from what it holds to what it should show. */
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

/* If any cell's present code is unknown, it uses neither Clear nor shifts. */
void plan_text(struct plan *plan, struct shadow *shadow, const uint8_t *codes);

/* Whether plan_unshift() would leave every cell as it is throughout. */
bool plan_unshift_is_invisible(const struct plan *plan, const struct shadow *shadow,
			       const uint8_t *codes);

/* Send Home, which alone undoes a stray shift, and keep the codes in view as well as can be. */
void plan_unshift(struct plan *plan, struct shadow *shadow, const uint8_t *codes);
