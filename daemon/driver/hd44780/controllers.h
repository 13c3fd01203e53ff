/* What differs between the controllers of this family: a row for each. */
#pragma once

#include "config/family.h"
#include "driver/hd44780/extended.h"
#include "driver/hd44780/sequences.h"

struct controller {
	struct controller_traits traits;
	/* How long it is busy at clock_khz. Where the first two are 0, byte_wait stands in. */
	uint32_t command_us, data_us, clear_us, clock_khz;
	unsigned oscillator_khz, byte_wait_us; /* the defaults of those keys */
	uint32_t power_on_ms;

	unsigned row_counts; /* bit n: it can have n rows */
	/* If not 0, three or four rows each have a line of their own, this many addresses apart. */
	unsigned row_stride;
	enum rom_id usual_rom;
	unsigned roms;		 /* bit n: it comes with ROM n */
	unsigned eight_bit_roms; /* bit n: its vendor forbids ROM n on a 4-bit bus */

	bool ignores_bus_width; /* and its vendors leave that bit of Function Set at 0 */
	bool has_tall_font;
	bool has_long_lines;	   /* of more than 40 cells; nor is its Clear known to go home */
	bool has_mode_instruction; /* for graphic mode and power */
	bool has_lcd_supply;	   /* with a bias, a booster and a follower to be set */
	bool has_oled_panel; /* with a regulator, an order of segments and a direction to be set */
	bool selects_rom_in_dark; /* so every start switches the display off, and clears it */
	bool hides_busy_flag;	  /* it always reads as ready */
	bool never_shifts;
	bool self_lit;
	/* Modules with that controller are often configured as this one, and must work too. */
	const struct controller *confused_with;

	sequence_fn *start, *resync;
	/* These may be NULL. */
	function_fn *adjust_function;
	setup_fn *set_up, *set_levels;
};

enum { CONTROLLER_COUNT = 11 };
extern const struct controller controllers[CONTROLLER_COUNT];

/* The controller's times, stretched to the configured oscillator. */
struct timing controllers_timing(const struct module_options *options);
