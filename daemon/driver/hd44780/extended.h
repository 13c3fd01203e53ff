/* The instructions that controllers have beyond the HD44780's: power, contrast, ROM and rows. */
#pragma once

#include "driver/hd44780/plan.h"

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
function_fn extended_function_ws0010, extended_function_us2066, extended_function_pt6314;

/*
 * Each begins and ends among the basic instructions, and may move the address counter. Sending
 * one again changes nothing that can be seen.
 */
typedef void setup_fn(struct plan *plan, const struct setup_request *request);
setup_fn extended_set_up_sitronix, extended_set_up_us2066, extended_set_up_ks0073;
setup_fn extended_levels_us2066, extended_levels_pt6314;
