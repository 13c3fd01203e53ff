/*
 * Each gap between bytes that must change is either written through or jumped with an address,
 * whichever costs less, and no gap's choice affects another's. That leaves only where to start:
 * at the counter, which saves an address, or after the widest gap, which is then never crossed.
 */
#include "panel/cover.h"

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

static void go_round(struct cover *cover, const struct plan *plan, const bool *changes,
		     bool counter_at_start)
{
	const struct ram *ram = &plan->layout.rams[cover->ram];
	const struct costs *costs = &plan->costs;
	const uint64_t jump_ns =
		(uint64_t)costs->command_ns * (cover->ram == RAM_PIXELS ? 2 : 1) + costs->turn_ns;
	bool can_walk = counter_at_start;
	unsigned gap = 0;

	cover->cost_ns = 0;
	memcpy(cover->writes, changes, sizeof(cover->writes));
	for (unsigned n = 0, i = cover->start; n < ram->size; n++, i = next_index(ram, i)) {
		if (!ram->runs_on && n && i % ram->line_length == 0)
			can_walk = false;
		if (!changes[i]) {
			gap++;
			continue;
		}
		const uint64_t walk_ns =
			(uint64_t)gap * costs->data_ns + (cover->cost_ns ? 0 : costs->turn_ns);
		/* In a tie, take the way with fewer transfers, and then the one with no command. */
		const bool walks =
			can_walk && (walk_ns < jump_ns || (walk_ns == jump_ns && gap < 2));

		cover->cost_ns += (walks ? walk_ns : jump_ns) + costs->data_ns;
		for (; walks && gap; gap--)
			cover->writes[(i + ram->size - gap) % ram->size] = true;
		gap = 0;
		can_walk = true;
	}
}

void cover_find(struct cover *cover, const struct plan *plan, const struct shadow *shadow,
		enum ram_id ram, const maybe_byte *wanted)
{
	const struct ram *shape = &plan->layout.rams[ram];
	struct cover from_counter;
	bool changes[RAM_MAX] = { 0 };

	for (unsigned i = 0; i < shape->size; i++)
		changes[i] = wanted[i] != NO_BYTE && wanted[i] != shadow->rams[ram][i];
	cover->ram = ram;
	cover->start = shape->runs_on ? after_widest_gap(shape, changes) : 0;
	go_round(cover, plan, changes, false);
	if (!cover->cost_ns || !shadow->counter.known || shadow->counter.ram != ram)
		return;
	from_counter = (struct cover){ .ram = ram, .start = shadow->counter.index };
	go_round(&from_counter, plan, changes, true);
	if (from_counter.cost_ns < cover->cost_ns)
		*cover = from_counter;
}

void cover_apply(const struct cover *cover, struct plan *plan, struct shadow *shadow,
		 const maybe_byte *wanted)
{
	const struct ram *ram = &plan->layout.rams[cover->ram];

	for (unsigned n = 0, i = cover->start; n < ram->size; n++, i = next_index(ram, i)) {
		if (!cover->writes[i])
			continue;
		const maybe_byte byte =
			(maybe_byte)(wanted[i] != NO_BYTE ? wanted[i]
							  : shadow->rams[cover->ram][i]);

		plan_seek(plan, shadow, cover->ram, i);
		plan_write(plan, shadow, byte != NO_BYTE ? (uint8_t)byte : ' ');
	}
}

void cover_write(struct plan *plan, struct shadow *shadow, enum ram_id ram,
		 const maybe_byte *wanted)
{
	struct cover cover;

	cover_find(&cover, plan, shadow, ram, wanted);
	cover_apply(&cover, plan, shadow, wanted);
}
