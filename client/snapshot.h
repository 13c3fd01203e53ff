/* The picture on the module, as the daemon reports it: its dots, text and colours, and its SVG. */
#pragma once

#include "common/frame.h"
#include "common/words.h"

struct snapshot {
	struct glass glass;
	bool graphic; /* if false, there is a gap of one dot between cells */
	bool oled;
	bool has_pixels;
	unsigned width, height; /* in dots */
};

/* Each colour is 0xRRGGBB. */
struct palette {
	uint32_t background, unlit, lit;
};

enum dot { DOT_NONE, DOT_UNLIT, DOT_LIT };

/*
 * Parses a `glass`, `pixels` or `row` line, and ignores any other line. Returns whether the line
 * completes a picture.
 */
bool snapshot_parse_line(struct snapshot *snapshot, const struct words *words);

/*
 * Returns the state of a dot, which is DOT_NONE between cells or beyond the edge. With `blinking`,
 * a blinking cursor lights its whole cell.
 */
enum dot snapshot_dot(const struct snapshot *snapshot, int x, int y, bool blinking);

struct palette snapshot_palette(const struct snapshot *snapshot);

struct row_text {
	char utf8[COLS_MAX * LETTER_UTF8_SIZE];
};

/* Returns one letter for each cell of the row. A display that is switched off is blank. */
struct row_text snapshot_text(const struct snapshot *snapshot, unsigned row);

/* Draws the module, with its text as the picture's description. */
void snapshot_write_svg(const struct snapshot *snapshot, FILE *out);
