/* Netpbm's one-bit pictures, plain (P1) and raw (P4). */
#pragma once

#include "common/frame.h"

enum {
	PBM_ROWS_MAX = ROWS_MAX,
	PBM_WIDTH_MAX = COLS_MAX * CELL_WIDTH,
	PBM_HEIGHT_MAX = PBM_ROWS_MAX * CELL_HEIGHT
};

struct pbm {
	unsigned width, height;			   /* the file's, which may be greater */
	bool black[PBM_HEIGHT_MAX][PBM_WIDTH_MAX]; /* its top left corner */
};

/* Returns NULL, or what is wrong with the bytes. */
const char *pbm_parse(struct pbm *picture, const uint8_t *bytes, size_t size);
