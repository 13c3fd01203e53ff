/* A controller's memories, and where the cells of the glass lie in them. */
#pragma once

#include "common/frame.h"
#include "driver/runs.h"
#include "glyph/rom.h"

enum one_row_layout { LAYOUT_AUTO, LAYOUT_SPLIT, LAYOUT_LINEAR };

/* The module, as it is configured. */
struct module_options {
	/* The family's own keys. */
	enum one_row_layout layout;
	enum rom_id rom;
	bool tall_font; /* 5x10 */
	bool graphic;
	bool quarter_bias, booster;
	bool regulator, sequential_segments, flip;
	unsigned follower, glyph_count, oscillator_khz;
	unsigned byte_wait_us; /* 0 if the controller has times of its own */

	/* What options_from() adds from the other settings. */
	const struct controller *controller;
	unsigned cols, rows;
	bool split; /* a 16x1 that is addressed as 8x2 */
	bool never_shifts;
	unsigned row_stride; /* if not 0, each row has a line of its own, this many addresses on */
	unsigned heal_ms;    /* 0: off */
};

enum { DDRAM_SIZE = 80, CGRAM_SIZE = 64, BAND_WIDTH = RAM_MAX / 2 };

/* The cells in a line, where each of three or four rows has its own. */
static inline unsigned layout_short_line(unsigned row_stride)
{
	return MIN(row_stride, DDRAM_SIZE / 4);
}

enum ram_id { RAM_TEXT, RAM_GLYPHS, RAM_PIXELS, RAM_COUNT };

struct layout {
	unsigned chip_count, rows_per_chip;
	struct ram rams[RAM_COUNT];
	unsigned line_stride; /* from the address of one line of text to that of the next */
	bool can_shift;
	unsigned shift_max;
	bool clear_homes; /* Clear is known to set the counter */

	/* One controller's cells, row after row. */
	unsigned cell_count;
	struct cell_position {
		uint8_t line, position;
	} places[DDRAM_SIZE];
};

void layout_init(struct layout *layout, const struct module_options *display, bool long_lines);
/* Rely on nothing that would fail on a controller with long lines. */
void layout_allow_for_long_lines(struct layout *layout);

/* The byte of RAM_TEXT that a cell shows when the display is shifted left by `shift`. */
static inline unsigned layout_index(const struct layout *layout, unsigned cell, unsigned shift)
{
	const unsigned length = layout->rams[RAM_TEXT].line_length;
	const unsigned position = layout->places[cell].position + shift;

	return layout->places[cell].line * length + position - (position < length ? 0 : length);
}

/* What the address counter holds at a byte. In RAM_PIXELS that is only its column. */
uint8_t layout_address(const struct layout *layout, enum ram_id ram, unsigned index);
