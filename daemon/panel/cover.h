/* The cheapest writes that make one memory hold the wanted bytes. */
#pragma once

#include "panel/plan.h"

struct cover {
	enum ram_id ram;
	uint64_t cost_ns;
	unsigned start;	      /* the writes go once round the memory from here */
	bool writes[RAM_MAX]; /* what must change, and the gaps that cost less than an address */
};

void cover_find(struct cover *cover, const struct plan *plan, const struct shadow *shadow,
		enum ram_id ram, const maybe_byte *wanted);
void cover_apply(const struct cover *cover, struct plan *plan, struct shadow *shadow,
		 const maybe_byte *wanted);

/* Both at once. */
void cover_write(struct plan *plan, struct shadow *shadow, enum ram_id ram,
		 const maybe_byte *wanted);
