/*
 * Self-repair, in rounds of short steps between which frames can be drawn. A round checks or
 * restores the interface's synchronisation, sends the modes again, and rewrites at least half of
 * the memory in place.
 */
#pragma once

#include "driver/hd44780/module.h"

struct repair {
	unsigned failed_checks; /* in a row */

	enum { REPAIR_CHECK, REPAIR_SUPPLY, REPAIR_MODES, REPAIR_REWRITE } step;
	int64_t round_began_ns;
	uint64_t round_spent_ns;
	unsigned position, rewritten; /* in all memories, end to end */
	unsigned unshifts_postponed[CONTROLLERS_MAX];
};

/* Schedule the next round a whole period ahead, because the module has just been started. */
void repair_restart(struct repair *repair, struct module *module);

/* After a frame: send a Home that was postponed, if it would now be invisible. */
void repair_catch_up(struct repair *repair, struct module *module);

void repair_step(struct repair *repair, struct module *module);
