/*
 * For a light whose every switch is written to EEPROM. It goes off at once only if it has not just
 * changed, as it has when it blinks; and only as often as the limit on wear allows.
 */
#pragma once

#include "bus/ops.h"
#include "bus/wear_limit.h"

/* Start with zeros. */
struct light_limit {
	bool was_used;
	unsigned wanted_percent, allowed_percent;
	int64_t darkens_from_ns; /* for the brightness that is wanted now */
	int64_t steady_from_ns;
	struct wear_limit darkenings;
};

/*
 * The brightness to set now. The user's own is allowed at once. If another has to wait, this logs
 * the reason, and sets the bus's levels_due_ns.
 */
unsigned light_limit_apply(struct light_limit *limit, struct bus *bus, struct levels levels,
			   int64_t now_ns, const char *reason);
