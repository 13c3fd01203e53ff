/* Plans the transfers that take a controller from what it holds to what it should show. */
#pragma once

#include "driver/hd44780/plan.h"

enum { NO_CURSOR = -1, TALL_GLYPH_SIZE = 16 };

/* A picture is what one controller should show. */
struct picture {
	uint8_t codes[DDRAM_SIZE]; /* by cell */
	maybe_byte glyphs[CGRAM_SIZE];
	maybe_byte pixels[RAM_MAX];
	bool tall_glyphs;
	int cursor_cell;
};

/* Plans a picture, and updates the shadow. No glyph is redefined while a cell shows it. */
void plan_picture(struct plan *plan, struct shadow *shadow, const struct picture *picture);

/*
 * Plans the cheapest way to make the cells show these codes, by addresses, writes, Clear and
 * display shifts. A cell that keeps its code shows it throughout. The shifts come together, before
 * all the writes or after them. If any cell's present code is unknown, neither Clear nor shifts are
 * used.
 */
void plan_text(struct plan *plan, struct shadow *shadow, const uint8_t *codes);

/* Returns whether plan_unshift() would leave every cell as it is throughout. */
bool plan_unshift_is_invisible(const struct plan *plan, const struct shadow *shadow,
			       const uint8_t *codes);

/* Plans a Home, which alone undoes a stray shift, and keeps the codes in view if it can. */
void plan_unshift(struct plan *plan, struct shadow *shadow, const uint8_t *codes);
