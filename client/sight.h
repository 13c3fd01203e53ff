/* The glass as the daemon reports it, and how that looks: its dots, its text and its colours. */
#pragma once

#include "base/frame.h"
#include "protocol/words.h"

struct sight {
	struct glass glass;
	bool graphic; /* else a gap of one dot parts the cells */
	bool oled;
};

/* Each is 0xRRGGBB. */
struct palette {
	uint32_t ground, unlit, lit;
};

#define BEZEL_COLOR UINT32_C(0x16181b)

enum dot { DOT_NONE, DOT_UNLIT, DOT_LIT };

/* Take a `glass` or `row` line, and ignore any other. True if it completes a picture. */
bool sight_take_line(struct sight *sight, const struct words *words);

/* In dots. */
unsigned sight_width(const struct sight *sight);
unsigned sight_height(const struct sight *sight);

/* DOT_NONE in a gap or beyond the edge. With `blinking`, a blinking cursor is at its darkest. */
enum dot sight_dot(const struct sight *sight, int x, int y, bool blinking);

struct palette sight_palette(const struct sight *sight);

struct row_text {
	char utf8[COLS_MAX * LETTER_UTF8_SIZE];
};

/* One letter for each cell. A display that is off is blank. */
struct row_text sight_text(const struct sight *sight, unsigned row);
