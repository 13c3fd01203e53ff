#include "driver/hd44780/planner.h"

#include "driver/hd44780/text_plan.h"
#include "driver/hd44780/writes.h"

#include <string.h>

/* Codes 8 to 15 show the same glyphs as 0 to 7. */
enum { GLYPH_CODES = 16 };

/* Bit n stands for glyph n. */
typedef unsigned glyph_set;

static glyph_set glyph_of_code(const struct picture *picture, maybe_byte code)
{
	if (code == NO_BYTE || code >= GLYPH_CODES)
		return 0;
	return 1U << (code % 8 / (picture->tall_glyphs ? 2 : 1));
}

static glyph_set glyph_of_row(const struct picture *picture, unsigned index)
{
	return 1U << (index / (picture->tall_glyphs ? TALL_GLYPH_SIZE : CELL_HEIGHT));
}

static maybe_byte code_shown(const struct plan *plan, const struct shadow *shadow, unsigned cell)
{
	return shadow->rams[RAM_TEXT][layout_index(&plan->layout, cell, shadow->shift)];
}

/* The glyphs that are in view and must change. Rewriting a forgotten row changes nothing. */
static glyph_set find_changing_glyphs_in_view(const struct plan *plan, const struct shadow *shadow,
					      const struct picture *picture)
{
	glyph_set changing = 0, in_view = 0;

	for (unsigned i = 0; i < CGRAM_SIZE; i++) {
		const maybe_byte held = shadow->rams[RAM_GLYPHS][i], wanted = picture->glyphs[i];

		if (held != NO_BYTE && wanted != NO_BYTE && held != wanted)
			changing |= glyph_of_row(picture, i);
	}
	for (unsigned cell = 0; changing && cell < plan->layout.cell_count; cell++)
		in_view |= glyph_of_code(picture, code_shown(plan, shadow, cell));
	return changing & in_view;
}

/* Draw everything except the blocked glyphs, so that those are no longer in view. */
static void draw_without(struct plan *plan, struct shadow *shadow, const struct picture *picture,
			 glyph_set blocked)
{
	maybe_byte glyphs[CGRAM_SIZE];
	uint8_t codes[DDRAM_SIZE];

	memcpy(glyphs, picture->glyphs, sizeof(glyphs));
	for (unsigned i = 0; i < CGRAM_SIZE; i++)
		if (glyph_of_row(picture, i) & blocked)
			glyphs[i] = NO_BYTE;
	memcpy(codes, picture->codes, sizeof(codes));
	for (unsigned cell = 0; cell < plan->layout.cell_count; cell++) {
		const maybe_byte shown = code_shown(plan, shadow, cell);
		const bool can_stay =
			shown != NO_BYTE && !(glyph_of_code(picture, shown) & blocked);

		if (glyph_of_code(picture, codes[cell]) & blocked)
			codes[cell] = can_stay ? (uint8_t)shown : ' ';
	}
	writes_plan(plan, shadow, RAM_GLYPHS, glyphs);
	plan_text(plan, shadow, codes);
}

void plan_picture(struct plan *plan, struct shadow *shadow, const struct picture *picture)
{
	glyph_set blocked;

	if (plan->layout.rams[RAM_PIXELS].size) {
		writes_plan(plan, shadow, RAM_PIXELS, picture->pixels);
		return;
	}
	blocked = find_changing_glyphs_in_view(plan, shadow, picture);
	if (blocked)
		draw_without(plan, shadow, picture, blocked);
	writes_plan(plan, shadow, RAM_GLYPHS, picture->glyphs);
	plan_text(plan, shadow, picture->codes);
	if (picture->cursor_cell != NO_CURSOR)
		plan_seek(
			plan, shadow, RAM_TEXT,
			layout_index(&plan->layout, (unsigned)picture->cursor_cell, shadow->shift));
}
