/* From a frame's cells to the dots of the glass. */
#pragma once

#include "common/frame.h"

/* Fills in the glass's cells and its pixels. */
void paint_glass(const struct pixel_grid *grid, const struct frame *frame, struct glass *glass);
