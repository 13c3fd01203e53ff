#include "common/duration.h"

#include "common/clock.h"
#include "common/util.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* From large to small. Days are read, but not printed. */
static const struct unit {
	const char *name;
	int64_t us;
} units[] = {
	{ "d", 86400 * US_PER_S },
	{ "h", 3600 * US_PER_S },
	{ "min", 60 * US_PER_S },
	{ "m", 60 * US_PER_S },
	{ "s", US_PER_S },
	{ "ms", US_PER_MS },
	{ "us", 1 },
	{ "\u00b5s", 1 },
};

/* Read one number and its unit, and move past them. Negative if they are not that. */
static double take_part_us(const char **text, int64_t bare_unit_us)
{
	char *end;
	const double number = strtod(*text, &end);
	const char *name = end + strspn(end, " ");
	const size_t length = strcspn(name, " 0123456789");
	int64_t unit_us = *name ? 0 : bare_unit_us;

	for (size_t i = 0; i < COUNT_OF(units); i++)
		if (length == strlen(units[i].name) &&
		    strncasecmp(name, units[i].name, length) == 0)
			unit_us = units[i].us;
	if (end == *text || !unit_us || !(number >= 0))
		return -1;
	*text = name + length;
	return number * (double)unit_us;
}

bool duration_parse(const char *text, int64_t bare_unit_us, int64_t *time_us)
{
	double us = take_part_us(&text, bare_unit_us);

	/* 1h30 could mean minutes or seconds, so later parts need their units. */
	while (us >= 0 && *text) {
		const double part_us = take_part_us(&text, 0);

		us = part_us < 0 ? part_us : us + part_us;
	}
	if (!(us >= 0 && us < (double)(INT64_MAX / 2)))
		return false;
	*time_us = MAX((int64_t)(2 * us + 1) / 2, us > 0);
	return true;
}

void duration_print(int64_t time_us, FILE *out)
{
	const struct unit *unit = &units[1];

	while (time_us % unit->us)
		unit++;
	fprintf(out, "%" PRId64 "%s", time_us / unit->us, unit->name);
}
