/* The glass as the daemon reports it, and how that looks: its dots, its text and its colours. */
#pragma once

#include "common/frame.h"
#include "common/words.h"

struct snapshot {
	struct glass glass;
	bool graphic; /* else there is a gap of one dot between cells */
	bool oled;
	bool has_pixels;
	unsigned width, height; /* in dots */
};

/* Each is 0xRRGGBB. */
struct palette {
	uint32_t background, unlit, lit;
};

#define BEZEL_COLOR UINT32_C(0x16181b)

enum dot { DOT_NONE, DOT_UNLIT, DOT_LIT };

/* Parse a `glass` or `row` line, and ignore any other. True if it completes a picture. */
bool snapshot_parse_line(struct snapshot *snapshot, const struct words *words);

/* DOT_NONE in a gap or beyond the edge. With `blinking`, a blinking cursor is at its darkest. */
enum dot snapshot_dot(const struct snapshot *snapshot, int x, int y, bool blinking);

struct palette snapshot_palette(const struct snapshot *snapshot);

struct row_text {
	char utf8[COLS_MAX * LETTER_UTF8_SIZE];
};

/* One letter for each cell. A display that is off is blank. */
struct row_text snapshot_text(const struct snapshot *snapshot, unsigned row);
