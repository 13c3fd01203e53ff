/*
 * The cheapest way to make a controller's cells show these codes, by addresses, writes, Clear and
 * display shifts. A cell that keeps its code shows it throughout. The shifts come together,
 * before all the writes or after them.
 */
#pragma once

#include "driver/hd44780/plan.h"

/* If any cell's present code is unknown, it uses neither Clear nor shifts. */
void plan_text(struct plan *plan, struct shadow *shadow, const uint8_t *codes);

/* Whether plan_unshift() would leave every cell as it is throughout. */
bool plan_unshift_is_invisible(const struct plan *plan, const struct shadow *shadow,
			       const uint8_t *codes);

/* Send Home, which alone undoes a stray shift, and keep the codes in view as well as can be. */
void plan_unshift(struct plan *plan, struct shadow *shadow, const uint8_t *codes);
