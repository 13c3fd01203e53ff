/* Turns a frame's cells into character codes, using the ROM where possible and CGRAM otherwise. */
#pragma once

#include "common/frame.h"
#include "glyph/rom.h"

#include <string.h>

enum { SLOTS_MAX = 8, CONTROLLERS_MAX = 2, NO_SLOT = UINT8_MAX };

/* One controller's CGRAM. */
struct slots {
	struct dots dots[SLOTS_MAX];
	uint8_t used; /* bit n is set if a cell shows slot n; unused slots keep their dots */
};

/* A frame as the controllers hold it: character codes, and the patterns in CGRAM. */
struct coded_frame {
	/* Codes below SLOTS_MAX are slot numbers, of the controller that drives the row. */
	uint8_t codes[ROWS_MAX][COLS_MAX];
	struct slots slots[CONTROLLERS_MAX];
};

static inline bool dots_equal(const struct dots *a, const struct dots *b)
{
	return memcmp(a, b, sizeof(*a)) == 0;
}

struct glyph_target {
	enum rom_id rom;
	unsigned slot_count;	      /* 8, or 4 with the 5x10 font */
	unsigned rows_per_controller; /* 2 on a 40x4, else all of them */
};

/*
 * Chooses each cell's code. On entry, coded holds the previous frame's result, or zeros at first. A
 * glyph that is in view keeps its slot, and a new glyph prefers a slot that was out of view. If
 * slots run short, the frame's bars are changed to have fewer levels.
 */
void glyph_encode(const struct glyph_target *target, struct frame *frame,
		  struct coded_frame *coded);

/*
 * Fills in the glass's cells with what the codes look like. The frame tells which letter the dots
 * in each slot stand for.
 */
void glyph_describe(const struct glyph_target *target, const struct frame *frame,
		    const struct coded_frame *coded, struct glass *glass);

/*
 * Returns a cell's dots and letter, for a display that needs no slots. The ROM is used only to
 * interpret raw codes.
 */
struct glass_cell glyph_draw_cell(enum rom_id rom, const struct cell *cell);

/* Fills in the glass's cells for graphic mode, where every cell gets its own dots. */
void glyph_draw_all(enum rom_id rom, const struct frame *frame, struct glass *glass);

/* Returns the letter that a raw code shows in this ROM. Any other letter is returned as it is. */
letter_t glyph_name_letter(enum rom_id rom, letter_t letter);
