/*
 * How often something that writes a display's EEPROM may be done: a few times in a row, then once
 * an hour. At that rate 100,000 writes last for years.
 */
#pragma once

#include <stdint.h>

enum { WEAR_TIMES_IN_A_ROW = 10 };

/* Start with zeros. */
struct wear_limit {
	int64_t refills_ns; /* when it is again allowed the full number of times in a row */
};

/* From when it is next allowed. */
int64_t wear_limit_due_ns(const struct wear_limit *limit);

/* Note that it is being done. */
void wear_limit_count(struct wear_limit *limit, int64_t now_ns);
