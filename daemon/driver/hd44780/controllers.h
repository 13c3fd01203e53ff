/* Describes how each controller of the HD44780's family differs from the others. */
#pragma once

#include "config/family.h"
#include "driver/hd44780/plan.h"

/* Plans a fixed sequence. function is the whole Function Set, which tells the bus's width. */
typedef void sequence_fn(struct plan *plan, uint8_t function);

/* An ST7032 or ST7036 needs this long between starting its supply and switching the display on. */
enum { FOLLOWER_SETTLES_MS = 200 };

struct setup_request {
	const struct module_options *options;
	struct levels levels;
	/* This Function Set instruction also selects the basic instructions. */
	uint8_t function;
	bool is_start; /* false in self-repair, when the display is lit */
};

/* Returns Function Set, with the bits that this controller gives other meanings. */
typedef uint8_t function_fn(const struct setup_request *request);

/*
 * Plans extended instructions. They begin and end in the basic instruction set, and may move the
 * address counter. Sending them again changes nothing that can be seen.
 */
typedef void setup_fn(struct plan *plan, const struct setup_request *request);

struct controller {
	struct controller_traits traits;
	/* These are the busy times at clock_khz. The setting byte_wait replaces a time of 0. */
	uint32_t command_us, data_us, clear_us, clock_khz;
	unsigned oscillator_khz, byte_wait_us; /* the defaults of oscillator and byte_wait */
	uint32_t power_on_ms;

	unsigned row_counts; /* bit n: it can have n rows */
	/* If not 0, three or four rows each have a line of their own, this many addresses apart. */
	unsigned row_stride;
	enum rom_id usual_rom;
	unsigned roms;		 /* bit n: it comes with ROM n */
	unsigned eight_bit_roms; /* bit n: its vendor forbids ROM n on a 4-bit bus */

	bool ignores_bus_width; /* its vendors leave the width bit of Function Set at 0 */
	bool has_tall_font;
	/* Its lines have more than 40 cells, and its Clear is not known to go home. */
	bool has_long_lines;
	bool has_mode_instruction; /* for graphic mode and power */
	bool has_lcd_supply;	   /* with a bias, a booster and a follower to be set */
	/* It has a regulator, an order of segments and a direction to be set. */
	bool has_oled_panel;
	/* It selects a ROM only while dark, so each start switches it off and clears it. */
	bool selects_rom_in_dark;
	bool hides_busy_flag; /* it always reads as ready */
	bool never_shifts;
	bool self_lit;
	/* This other controller is often configured by mistake as this one, and must work. */
	const struct controller *confused_with;

	/* The datasheet's start works from any state, but makes a healthy LCD flicker. */
	sequence_fn *start;
	/* This recovers from noise or a power cycle, and has no effect on a healthy module. */
	sequence_fn *resync;
	/* The following three may be NULL, and so may resync. */
	function_fn *adjust_function;
	setup_fn *set_up, *set_levels;
};

enum { CONTROLLER_COUNT = 11 };
extern const struct controller controllers[CONTROLLER_COUNT];

/* Returns the controller's busy times, stretched to suit the configured oscillator. */
struct timing controllers_timing(const struct module_options *options);
