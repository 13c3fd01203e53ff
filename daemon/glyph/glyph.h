/* From a frame's cells to character codes: the ROM where it serves, and CGRAM for the rest. */
#pragma once

#include "common/frame.h"
#include "glyph/rom.h"

enum { SLOTS_MAX = 8, CONTROLLERS_MAX = 2 };

/* One controller's CGRAM. */
struct slots {
	struct dots dots[SLOTS_MAX];
	uint8_t used; /* bit n: a cell shows slot n. The others keep the dots that they last had */
};

/* A frame in the controller's terms. */
struct coded_frame {
	/* Codes below SLOTS_MAX are slot numbers, of the controller that drives the row. */
	uint8_t codes[ROWS_MAX][COLS_MAX];
	struct slots slots[CONTROLLERS_MAX];
};

struct glyph_target {
	enum rom_id rom;
	unsigned slot_count;	      /* 8, or 4 with the 5x10 font */
	unsigned rows_per_controller; /* 2 on a 40x4, else all of them */
};

/*
 * Choose each cell's code. On entry coded holds the previous frame's result (zeros at first):
 * a glyph in view keeps its slot, and a new glyph prefers a slot that was out of view. If
 * slots run short, the frame's bars are changed to have fewer levels.
 */
void glyph_encode(const struct glyph_target *target, struct frame *frame,
		  struct coded_frame *coded);

/* Fill in the glass's cells with what these codes look like. The frame names the slots' dots. */
void glyph_describe(const struct glyph_target *target, const struct frame *frame,
		    const struct coded_frame *coded, struct glass *glass);

/* Fill in the glass's cells for graphic mode, where every cell gets its own dots. */
void glyph_draw_all(enum rom_id rom, const struct frame *frame, struct glass *glass);
