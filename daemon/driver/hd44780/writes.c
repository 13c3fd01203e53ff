/*
 * Each gap between bytes that must change is either written through or jumped with an address,
 * whichever costs less, and no gap's choice affects another's. That leaves only where to start:
 * at the counter, which saves an address, or after the widest gap, which is then never crossed.
 */
#include "driver/hd44780/writes.h"

#include <string.h>

static unsigned next_index(const struct ram *ram, unsigned index)
{
	return index + 1 == ram->size ? 0 : index + 1;
}

static unsigned after_widest_gap(const struct ram *ram, const bool *changes)
{
	unsigned gap = 0, widest = 0, start = 0;

	/* The first gap includes the one at the end. */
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

static void find_from_start(struct writes *writes, const struct plan *plan, const bool *changes,
			    bool counter_at_start)
{
	const struct ram *ram = &plan->layout.rams[writes->ram];
	const struct costs *costs = &plan->costs;
	const uint64_t jump_ns =
		(uint64_t)costs->command_ns * (writes->ram == RAM_PIXELS ? 2 : 1) + costs->turn_ns;
	bool can_walk = counter_at_start;
	unsigned gap = 0;

	writes->cost_ns = 0;
	memcpy(writes->bytes, changes, sizeof(writes->bytes));
	for (unsigned n = 0, i = writes->start; n < ram->size; n++, i = next_index(ram, i)) {
		if (!ram->runs_on && n && i % ram->line_length == 0)
			can_walk = false;
		if (!changes[i]) {
			gap++;
			continue;
		}
		const uint64_t walk_ns =
			(uint64_t)gap * costs->data_ns + (writes->cost_ns ? 0 : costs->turn_ns);
		/* In a tie, take the way with fewer transfers, and then the one with no command. */
		const bool walks =
			can_walk && (walk_ns < jump_ns || (walk_ns == jump_ns && gap < 2));

		writes->cost_ns += (walks ? walk_ns : jump_ns) + costs->data_ns;
		for (; walks && gap; gap--)
			writes->bytes[(i + ram->size - gap) % ram->size] = true;
		gap = 0;
		can_walk = true;
	}
}

void writes_find(struct writes *writes, const struct plan *plan, const struct shadow *shadow,
		 enum ram_id ram, const maybe_byte *wanted)
{
	const struct ram *shape = &plan->layout.rams[ram];
	struct writes from_counter;
	bool changes[RAM_MAX] = { 0 };

	for (unsigned i = 0; i < shape->size; i++)
		changes[i] = wanted[i] != NO_BYTE && wanted[i] != shadow->rams[ram][i];
	writes->ram = ram;
	writes->start = shape->runs_on ? after_widest_gap(shape, changes) : 0;
	find_from_start(writes, plan, changes, false);
	if (!writes->cost_ns || !shadow->counter.known || shadow->counter.ram != ram)
		return;
	from_counter = (struct writes){ .ram = ram, .start = shadow->counter.index };
	find_from_start(&from_counter, plan, changes, true);
	if (from_counter.cost_ns < writes->cost_ns)
		*writes = from_counter;
}

void writes_apply(const struct writes *writes, struct plan *plan, struct shadow *shadow,
		  const maybe_byte *wanted)
{
	const struct ram *ram = &plan->layout.rams[writes->ram];

	for (unsigned n = 0, i = writes->start; n < ram->size; n++, i = next_index(ram, i)) {
		if (!writes->bytes[i])
			continue;
		const maybe_byte byte =
			(maybe_byte)(wanted[i] != NO_BYTE ? wanted[i]
							  : shadow->rams[writes->ram][i]);

		plan_seek(plan, shadow, writes->ram, i);
		plan_write(plan, shadow, byte != NO_BYTE ? (uint8_t)byte : ' ');
	}
}

void writes_plan(struct plan *plan, struct shadow *shadow, enum ram_id ram,
		 const maybe_byte *wanted)
{
	struct writes writes;

	writes_find(&writes, plan, shadow, ram, wanted);
	writes_apply(&writes, plan, shadow, wanted);
}
