/* Bars with fewer levels, for when CGRAM has no room for all that they have. */
#pragma once

#include "glyph/slots.h"

/*
 * If some bar in these rows got no slot, give every bar there the nearest of as many evenly spread
 * levels as bars did get slots. Returns whether it did, and then the rows must be encoded again.
 */
bool bar_levels_reduce(struct frame *frame, unsigned top, unsigned end,
		       const struct coded_frame *coded);
