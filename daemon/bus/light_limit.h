/*
 * For a light whose every switch is written to EEPROM. It goes off at once only if it has not just
 * changed, as it has when it blinks; and only a few times in a row, then once an hour. At that rate
 * an EEPROM's 100,000 writes last over five years.
 */
#pragma once

#include "bus/ops.h"

/* Start with zeros. */
struct light_limit {
	bool was_used;
	unsigned wanted_percent, allowed_percent;
	int64_t darkens_from_ns; /* for the brightness that is wanted now */
	int64_t steady_from_ns;
	int64_t burst_refills_ns; /* when it may again go off the full number of times in a row */
};

/*
 * The brightness to set now. The user's own is allowed at once. If another has to wait, this logs
 * the reason, and sets the bus's levels_due_ns.
 */
unsigned light_limit_apply(struct light_limit *limit, struct bus *bus, struct levels levels,
			   int64_t now_ns, const char *reason);
