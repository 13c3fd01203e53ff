/*
 * The cheapest way to make a controller's cells show these codes, by addresses, writes, Clear and
 * display shifts. A cell that keeps its code shows it throughout. The shifts come together,
 * before all the writes or after them.
 */
#pragma once

#include "panel/plan.h"

/* While a cell's present code is unknown it might be staying, so then there are only writes. */
void plan_text(struct plan *plan, struct shadow *shadow, const uint8_t *codes);

/* Whether plan_unshift() would leave every cell as it is throughout. */
bool plan_unshift_is_unseen(const struct plan *plan, const struct shadow *shadow,
			    const uint8_t *codes);

/* Send Home, which alone undoes a stray shift, and keep the codes in view as well as can be. */
void plan_unshift(struct plan *plan, struct shadow *shadow, const uint8_t *codes);
