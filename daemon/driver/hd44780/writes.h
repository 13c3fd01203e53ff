/* The cheapest writes that make one memory hold the wanted bytes. */
#pragma once

#include "driver/hd44780/plan.h"

struct writes {
	enum ram_id ram;
	struct runs runs; /* whose cost is in nanoseconds */
};

void writes_find(struct writes *writes, const struct plan *plan, const struct shadow *shadow,
		 enum ram_id ram, const maybe_byte *wanted);
void writes_apply(const struct writes *writes, struct plan *plan, struct shadow *shadow,
		  const maybe_byte *wanted);

/* Both at once. */
void writes_plan(struct plan *plan, struct shadow *shadow, enum ram_id ram,
		 const maybe_byte *wanted);
