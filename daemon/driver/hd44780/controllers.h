/* What differs between the controllers of this family: a row for each. */
#pragma once

#include "driver/hd44780/sequences.h"

struct controller {
	const char *names[4]; /* the usual one first */
	/* How long it is busy at clock_khz. Where the first two are 0, byte_wait stands in. */
	uint32_t command_us, data_us, clear_us, clock_khz;
	uint32_t power_on_ms;
	unsigned buses; /* bit n: it can be on enum bus_type n */
	enum rom_id first_rom, last_rom;
	unsigned eight_bit_roms;   /* bit n: its vendor forbids ROM n on a 4-bit bus */
	bool selects_rom;	   /* it has all of them, and Function Set chooses */
	bool has_long_lines;	   /* of more than 40 cells; nor is its Clear known to go home */
	bool has_mode_instruction; /* for graphic mode and power */
	bool self_lit;
	/* Modules with that controller are often configured as this one, and must work too. */
	const struct controller *confused_with;
	sequence_fn *start, *resync;
};

enum { CONTROLLER_COUNT = 5 };
extern const struct controller controllers[CONTROLLER_COUNT];

/* As in struct family. */
const char *const *controllers_names(unsigned controller);
/* The controller's times, stretched to the configured oscillator. */
struct timing controllers_timing(const struct module_options *options);
