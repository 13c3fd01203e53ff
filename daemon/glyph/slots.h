/* Shares out one controller's CGRAM among the patterns that a frame needs. */
#pragma once

#include "common/frame.h"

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

struct claim {
	struct dots dots;
	enum cell_kind kind; /* the highest-ranking kind among the cells that share it */
	uint8_t code_before; /* what the first of those cells showed in the previous frame */
	uint8_t slot;	     /* the result, or NO_SLOT */
};

static inline bool dots_equal(const struct dots *a, const struct dots *b)
{
	return memcmp(a, b, sizeof(*a)) == 0;
}

/*
 * Assigns slots to the claims, which must be distinct and in reading order. Patterns that were in
 * view keep their slots. The other slots are given out by kind, and within a kind in order.
 */
void slots_share(struct slots *slots, unsigned slot_count, struct claim *claims, size_t count);
