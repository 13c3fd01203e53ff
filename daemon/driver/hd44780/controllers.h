/* Describes how each controller of the HD44780's family differs from the others. */
#pragma once

#include "config/family.h"
#include "driver/hd44780/plan.h"

/* function is the whole Function Set instruction, which also tells the width of the bus. */
typedef void sequence_fn(struct plan *plan, uint8_t function);

/* The wait of an ST7032 or ST7036 between starting its supply and switching the display on. */
enum { FOLLOWER_SETTLES_MS = 200 };

struct setup_request {
	const struct module_options *options;
	struct levels levels;
	uint8_t function; /* the Function Set instruction, which also selects the basic instructions
			   */
	bool is_start;	  /* false in self-repair, when the display is lit */
};

/* Returns Function Set, with the bits that this controller gives other meanings. */
typedef uint8_t function_fn(const struct setup_request *request);

/*
 * Each begins and ends among the basic instructions, and may move the address counter. Sending
 * one again changes nothing that can be seen.
 */
typedef void setup_fn(struct plan *plan, const struct setup_request *request);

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

	/* The datasheet's start works from any state, but makes a healthy LCD flicker. */
	sequence_fn *start;
	/* This recovers from noise or a power cycle, and has no effect on a healthy module. */
	sequence_fn *resync;
	/* These may be NULL. */
	function_fn *adjust_function;
	setup_fn *set_up, *set_levels;
};

enum { CONTROLLER_COUNT = 11 };
extern const struct controller controllers[CONTROLLER_COUNT];

/* The controller's times, stretched to the configured oscillator. */
struct timing controllers_timing(const struct module_options *options);
