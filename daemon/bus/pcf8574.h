/*
 * Finds out how a PCF8574 backpack is wired. While RS, R/W and E are all high the module drives its
 * data lines, and it releases them when E falls. So E is the pin that frees the port.
 */
#pragma once

#include "bus/i2c.h"

/*
 * Returns false, with the cause and the cure in problem, if the module is not on the configured
 * pins. The port may be in any state, and is written only if a read cannot tell. A module that is
 * wired as configured sees no strobe.
 */
bool backpack_probe_wiring(struct bus *bus, struct message *problem);

struct backpack_match {
	const char *board;
	bool light_is_active_low;
};

enum { BACKPACK_MAPS = 3 };

/*
 * Lists every known board, starting with the boards that fit the module's wiring. Returns how many
 * fit. All of them fit if R/W is grounded.
 */
size_t backpack_probe_boards(struct bus *bus, struct backpack_match matches[BACKPACK_MAPS]);

/* Returns the E pins of all known boards. While these are low, no such board sees a strobe. */
uint8_t backpack_strobe_bits(void);
