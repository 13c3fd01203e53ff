/*
 * Each gap between bytes that must change is either written through or jumped with an address,
 * whichever costs less, and no gap's choice affects another's. That leaves only where to start:
 * at the counter, which saves an address, or after the widest gap, which is then never crossed.
 */
#include "driver/runs.h"

#include <string.h>

static unsigned after_widest_gap(const struct ram *ram, const bool *changes)
{
	unsigned gap = 0, widest = 0, start = 0;

	/* The memory is a ring, so the gap before the first change includes the gap at the end. */
	while (gap < ram->size && !changes[ram->size - 1 - gap])
		gap++;
	for (unsigned i = 0; i < ram->size; i++) {
		if (changes[i] && gap > widest) {
			widest = gap;
			start = i;
		}
		gap = changes[i] ? 0 : gap + 1;
	}
	return start;
}

static void find_from_start(struct runs *runs, const struct ram *ram, const struct run_costs *costs,
			    const bool *changes, bool counter_at_start)
{
	bool can_walk = counter_at_start;
	unsigned gap = 0;

	runs->cost = 0;
	memcpy(runs->bytes, changes, sizeof(runs->bytes));
	for (unsigned n = 0, i = runs->start; n < ram->size;
	     n++, i = i + 1 == ram->size ? 0 : i + 1) {
		if (!ram->runs_on && n && i % ram->line_length == 0)
			can_walk = false;
		if (!changes[i]) {
			gap++;
			continue;
		}

		const uint64_t walk = gap * costs->byte + (runs->cost ? 0 : costs->going_on);
		/* In a tie, take the way with fewer transfers, and then the one with no command. */
		const bool walks =
			can_walk && (walk < costs->jump || (walk == costs->jump && gap < 2));

		runs->cost += (walks ? walk : costs->jump) + costs->byte;
		for (; walks && gap; gap--)
			runs->bytes[(i + ram->size - gap) % ram->size] = true;
		gap = 0;
		can_walk = true;
	}
}

void runs_find(struct runs *runs, const struct ram *ram, const struct run_costs *costs,
	       const bool changes[RAM_MAX], int counter)
{
	struct runs from_counter;

	runs->start = ram->runs_on ? after_widest_gap(ram, changes) : 0;
	find_from_start(runs, ram, costs, changes, false);
	if (!runs->cost || counter == NO_COUNTER)
		return;
	from_counter.start = (unsigned)counter;
	find_from_start(&from_counter, ram, costs, changes, true);
	if (from_counter.cost < runs->cost)
		*runs = from_counter;
}
