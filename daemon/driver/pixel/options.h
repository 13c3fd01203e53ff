/* The controllers of pixel OLEDs: their shared commands, their differences and their settings. */
#pragma once

#include "common/frame.h"
#include "config/family.h"

enum pixel_command {
	SET_COLUMN_LOW = 0x00,
	SET_COLUMN_HIGH = 0x10,
	SET_ADDRESSING = 0x20,
	SET_COLUMNS = 0x21,
	SET_PAGES = 0x22,
	SET_START_LINE = 0x40,
	SET_CONTRAST = 0x81,
	COLUMNS_FLIPPED = 0xa0,
	COLUMNS_UPRIGHT = 0xa1,
	SHOW_RAM = 0xa4,
	NOT_INVERTED = 0xa6,
	SET_ROW_COUNT = 0xa8,
	SET_DC_DC = 0xad,	      /* on an SH1106 */
	SET_CURRENT_REFERENCE = 0xad, /* on an SSD1306 */
	DISPLAY_OFF = 0xae,
	DISPLAY_ON = 0xaf,
	SET_PAGE = 0xb0,
	ROWS_FLIPPED = 0xc0,
	ROWS_UPRIGHT = 0xc8,
	SET_ROW_OFFSET = 0xd3,
	SET_PRECHARGE = 0xd9,
	SET_ROW_WIRING = 0xda,
	SET_DESELECT_LEVEL = 0xdb,
	NO_OPERATION = 0xe3,
};

enum { STATUS_IS_OFF = 0x40, DC_DC_ON = 0x8b, INTERNAL_REFERENCE = 0x30 };

/* A command that was cut short may be owed up to seven arguments. */
enum { PADDING_COMMANDS = 8 };

/* This says how the dots are driven at a brightness of from_percent or more. */
struct pixel_drive {
	unsigned from_percent;
	uint8_t precharge, deselect_level;
};

struct pixel_chip {
	struct controller_traits traits;
	unsigned ram_width, column_offset;
	bool has_windows;      /* if false, it has only page addressing */
	bool has_readable_ram; /* over I2C */
	bool has_small_glass;  /* narrower than 128 dots */
	/* Its charge pump has a switch, which may be set only while the display is off. */
	bool has_dc_dc_switch;
	/* These set-up commands are safe on a lit display, and end in page addressing. */
	const uint8_t *settings;
	size_t settings_size;
	const struct pixel_drive *drives; /* from the brightest down to one for 0% */
};

enum { PIXEL_CHIP_COUNT = 3 };

extern const struct pixel_chip pixel_chips[PIXEL_CHIP_COUNT];

/* These are the arguments of SET_ROW_WIRING. */
enum row_wiring { ROWS_SEQUENTIAL = 0x02, ROWS_ALTERNATE = 0x12 };

/* This says how a glass is wired to its chip. */
struct glass_wiring {
	int width, height;
	int first_column; /* of 128, when upright; a flipped picture counts from the other side */
	enum row_wiring rows;
	bool needs_internal_reference; /* of current, without which it is dim */
};

extern const struct driver_ops pixel_driver;

struct pixel_options {
	enum pixel_glass glass;
	bool flip, deep_dimming;
	unsigned wander_ms, column_offset;
	char font[PATH_SIZE]; /* auto, builtin or a path */
};

const struct pixel_options *pixel_options_of(const struct display_settings *display);

const struct glass_wiring *pixel_glass_of(const struct display_settings *display);

/* Returns the column of the RAM that the picture's left dot is written to. */
int pixel_first_column(const struct display_settings *display);

/* Returns the grid of cells, which are centred and as large as will fit. */
struct pixel_grid pixel_grid_of(const struct display_settings *display);
