/* Sharing out one controller's CGRAM among the patterns that a frame asks for. */
#pragma once

#include "glyph/glyph.h"

#include <string.h>

enum { NO_SLOT = UINT8_MAX };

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
 * Assign slots to claims, which are distinct and in reading order. Patterns that were in view keep
 * their slots; the other slots go by kind, and within a kind by order.
 */
void slots_share(struct slots *slots, unsigned slot_count, struct claim *claims, size_t count);
