/* Reads Netpbm's one-bit pictures, both plain (P1) and raw (P4). */
#pragma once

#include "common/frame.h"

enum { PBM_WIDTH_MAX = COLS_MAX * CELL_WIDTH, PBM_HEIGHT_MAX = ROWS_MAX * CELL_HEIGHT };

struct pbm {
	unsigned width, height;			   /* as in the file; may exceed the maxima */
	bool black[PBM_HEIGHT_MAX][PBM_WIDTH_MAX]; /* the picture's top left corner */
};

/* Returns NULL on success, or else a text that says what is wrong with the bytes. */
const char *pbm_parse(struct pbm *picture, const uint8_t *bytes, size_t size);
