/* The dots of a pixel display, and where the cells of its text lie among them. */
#pragma once

#include "common/util.h"

/* The first two only size buffers: a display's own size is in its struct pixel_grid. */
enum { PIXELS_WIDTH_MAX = 128, PIXELS_HEIGHT_MAX = 64, PIXEL_COLUMN_HEX_LENGTH = 16 };

/* Bit 0 of a column is its top dot. In a frame, the dots beyond the glass are 0. */
struct pixels {
	uint64_t columns[PIXELS_WIDTH_MAX];
};

/* In dots. The cells are centred, and opposite margins are equal. */
struct pixel_grid {
	int width, height; /* of the glass; 0 on a character display */
	int left, top;
	int cell_width, cell_height; /* with the gap after a letter */
};

/* Move a column's dots down, or with a negative distance up. */
static inline uint64_t pixels_lower(uint64_t column, int distance)
{
	if (distance <= -PIXELS_HEIGHT_MAX || distance >= PIXELS_HEIGHT_MAX)
		return 0;
	return distance < 0 ? column >> -distance : column << distance;
}

/* The dots of a column from top up to, but without, bottom. Either may lie outside it. */
static inline uint64_t pixels_span(int top, int bottom)
{
	return pixels_lower(UINT64_MAX, MAX(top, 0)) & ~pixels_lower(UINT64_MAX, MAX(bottom, 0));
}
