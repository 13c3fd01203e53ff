/*
 * A plan is the list of transfers that is being built for a module. It is built against a layout,
 * which says where each cell lies in a controller's memories, and a shadow, which is our copy of
 * what those memories hold.
 */
#pragma once

#include "bus/bus.h"
#include "common/frame.h"
#include "driver/runs.h"
#include "glyph/rom.h"

enum one_row_layout { LAYOUT_AUTO, LAYOUT_SPLIT, LAYOUT_LINEAR };

/* This describes the module as it is configured. */
struct module_options {
	/* These are the family's own settings in [display]. */
	enum one_row_layout layout;
	enum rom_id rom;
	bool tall_font; /* 5x10 */
	bool graphic;
	bool quarter_bias, booster;
	bool regulator, sequential_segments, flip;
	unsigned follower, glyph_count, oscillator_khz;
	unsigned byte_wait_us; /* 0 if the controller has times of its own */

	/* options_from() fills in the rest from the other settings. */
	const struct controller *controller;
	unsigned cols, rows;
	bool split; /* a 16x1 that is addressed as 8x2 */
	/* If this is not 0, each row has a line of its own, this many addresses after the last. */
	unsigned row_stride;
	unsigned heal_ms; /* 0: off */
};

enum { DDRAM_SIZE = 80, CGRAM_SIZE = 64, BAND_WIDTH = RAM_MAX / 2 };

/* Returns the number of cells in a line, where each of three or four rows has its own line. */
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

	/* These are the places of one controller's cells, row after row. */
	unsigned cell_count;
	struct cell_position {
		uint8_t line, position;
	} places[DDRAM_SIZE];
};

void layout_init(struct layout *layout, const struct module_options *options, bool long_lines);
/* Changes the layout so that plans also work on a controller with long lines, such as a WS0010. */
void layout_allow_for_long_lines(struct layout *layout);

/* Returns the byte of RAM_TEXT that a cell shows when the display is shifted left by shift. */
static inline unsigned layout_index(const struct layout *layout, unsigned cell, unsigned shift)
{
	const unsigned length = layout->rams[RAM_TEXT].line_length;
	const unsigned position = layout->places[cell].position + shift;

	return layout->places[cell].line * length + position - (position < length ? 0 : length);
}

/* Returns what the address counter holds at a byte. In RAM_PIXELS that is only the column. */
uint8_t layout_address(const struct layout *layout, enum ram_id ram, unsigned index);

/* This is a byte or NO_BYTE, which means "unknown" in a shadow and "any" in what is wanted. */
typedef int16_t maybe_byte;

enum { NO_BYTE = -1 };

/* The longest plan fits: two controllers, each with its text and glyphs written in two passes. */
enum { PLAN_MAX = 1280 };

/* A controller may be busy for this long after each kind of byte. */
struct timing {
	uint32_t command_ns, data_ns;
	uint32_t clear_ns; /* also Home */
};

/* Each operation takes this long on the bus in use. */
struct costs {
	uint32_t command_ns, data_ns, clear_ns;
	uint32_t turn_ns; /* added for each run of data */
};

struct counter {
	bool known;
	enum ram_id ram;
	unsigned index;
};

struct shadow {
	maybe_byte rams[RAM_COUNT][RAM_MAX];
	struct counter counter;
	unsigned shift;
	bool has_shifted; /* since self-repair last cleared this flag */
};

struct plan {
	struct layout layout;
	struct timing timing;
	struct costs costs;
	/* Self-repair must undo a shift later, so shift only for text that really slides. */
	bool shifts_only_to_slide;

	uint8_t chips; /* bit n: controller n takes what is added next */
	size_t count;
	struct transfer transfers[PLAN_MAX];
};

void plan_fill_bytes(maybe_byte *bytes, size_t count, maybe_byte value);

/* Marks all of a controller's memory as unknown, and its display as not shifted. */
void shadow_forget(struct shadow *shadow);

/* These record in the shadow what a Home and a Clear do. */
void shadow_home(struct shadow *shadow, const struct layout *layout);
void shadow_clear(struct shadow *shadow, const struct layout *layout);

void plan_add(struct plan *plan, enum transfer_kind kind, unsigned value, uint32_t busy_ns);
void plan_command(struct plan *plan, unsigned instruction);

/* These keep the shadow up to date. plan_seek() adds nothing if the counter is there already. */
void plan_seek(struct plan *plan, struct shadow *shadow, enum ram_id ram, unsigned index);
void plan_write(struct plan *plan, struct shadow *shadow, uint8_t byte);
