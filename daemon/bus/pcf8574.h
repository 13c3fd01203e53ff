/*
 * Telling how a PCF8574 backpack is wired. While RS, R/W and E are all high the module drives its
 * data lines, and it lets go of them when E falls. So E is the pin that frees the port.
 */
#pragma once

#include "bus/i2c.h"

/* The same, for a port in any state. It only reads, if that is enough to tell. */
bool backpack_probe_wiring(struct bus *bus, struct message *problem);

struct backpack_match {
	const char *board;
	bool light_is_active_low;
};

enum { BACKPACK_MAPS = 3 };

/*
 * Lists every board, and first those whose pins the module may be on. Returns the number of those,
 * which is all if R/W is grounded.
 */
size_t backpack_probe_boards(struct bus *bus, struct backpack_match matches[BACKPACK_MAPS]);

/* The E pins of all boards. While these are low, no known board sees a strobe. */
uint8_t backpack_strobe_bits(void);
