/* The dots of a pixel display, and where the cells of its text lie among them. */
#pragma once

#include <stdint.h>

enum { PIXELS_WIDTH = 128, PIXELS_HEIGHT_MAX = 64, PIXEL_COLUMN_HEX_LENGTH = 16 };

/* Bit 0 of a column is its top dot. */
struct pixels {
	uint64_t columns[PIXELS_WIDTH];
};

/* In dots. */
struct pixel_grid {
	int height; /* of the glass; 0 on a character display */
	int left, top;
	int cell_width, cell_height; /* with the gap after a letter */
};

/* On the glass, from 0, without right and bottom. It may reach beyond the glass. */
struct dot_box {
	int left, top, right, bottom;
};

/* A box of whole cells, and with it each margin between those and the edge of the glass. */
static inline struct dot_box pixels_add_margins(const struct pixel_grid *grid, int cols, int rows,
						struct dot_box box)
{
	return (struct dot_box){
		box.left == grid->left ? 0 : box.left,
		box.top == grid->top ? 0 : box.top,
		box.right == grid->left + cols * grid->cell_width ? PIXELS_WIDTH : box.right,
		box.bottom == grid->top + rows * grid->cell_height ? grid->height : box.bottom,
	};
}

/* The dots of a column from top up to, but without, bottom. Either may lie outside it. */
static inline uint64_t pixels_span(int top, int bottom)
{
	const uint64_t from_top = top >= PIXELS_HEIGHT_MAX ? 0
				  : top <= 0		   ? UINT64_MAX
							   : UINT64_MAX << top;

	return bottom >= PIXELS_HEIGHT_MAX ? from_top
	       : bottom <= 0		   ? 0
					   : from_top & ~(UINT64_MAX << bottom);
}

/* Move a column's dots down, or with a negative distance up. */
static inline uint64_t pixels_lower(uint64_t column, int distance)
{
	if (distance <= -PIXELS_HEIGHT_MAX || distance >= PIXELS_HEIGHT_MAX)
		return 0;
	return distance < 0 ? column >> -distance : column << distance;
}
