/*
 * Self-repair, in rounds of short steps between which frames can be drawn. A round checks or
 * regains step, sends the modes again, and rewrites at least half of the memory in place.
 */
#pragma once

#include "panel/module.h"

struct healer {
	int64_t due_ns; /* of the next step */
	uint64_t checks, repairs;
	unsigned failed_checks; /* in a row */

	enum { HEAL_CHECK, HEAL_MODES, HEAL_REWRITE } step;
	int64_t round_began_ns;
	uint64_t round_spent_ns;
	unsigned position, rewritten; /* in all memories, end to end */
	unsigned unshifts_put_off[CONTROLLERS_MAX];
};

/* Put the next round a whole period off, because the module has just been started. */
void healer_restart(struct healer *healer, const struct module *module);

/* After a frame: send a Home that was put off, if a ticker has now moved to where none sees it. */
void healer_catch_up(struct healer *healer, struct module *module);

void healer_step(struct healer *healer, struct module *module);
