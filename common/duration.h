/* Times as people write them, such as 500ms, 2.5s, 10 min or 1h30m. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* A bare number counts in bare_unit_us. A time that is not 0 is never rounded to 0. */
bool duration_parse(const char *text, int64_t bare_unit_us, int64_t *time_us);
/* In the largest unit that gives a whole number. */
void duration_print(int64_t time_us, FILE *out);
