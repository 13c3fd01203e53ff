#include "driver/hd44780/writes.h"

void writes_find(struct writes *writes, const struct plan *plan, const struct shadow *shadow,
		 enum ram_id ram, const maybe_byte *wanted)
{
	const struct ram *shape = &plan->layout.rams[ram];
	const struct counter *counter = &shadow->counter;
	const struct run_costs costs = {
		.byte = plan->costs.data_ns,
		.jump = (uint64_t)plan->costs.command_ns * (ram == RAM_PIXELS ? 2 : 1) +
			plan->costs.turn_ns,
		.going_on = plan->costs.turn_ns,
	};
	bool changes[RAM_MAX] = { 0 };

	for (unsigned i = 0; i < shape->size; i++)
		changes[i] = wanted[i] != NO_BYTE && wanted[i] != shadow->rams[ram][i];
	writes->ram = ram;
	runs_find(&writes->runs, shape, &costs, changes,
		  counter->known && counter->ram == ram ? (int)counter->index : NO_COUNTER);
}

void writes_apply(const struct writes *writes, struct plan *plan, struct shadow *shadow,
		  const maybe_byte *wanted)
{
	const struct ram *ram = &plan->layout.rams[writes->ram];

	for (unsigned n = 0; n < ram->size; n++) {
		const unsigned i = (writes->runs.start + n) % ram->size;

		if (!writes->runs.bytes[i])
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
