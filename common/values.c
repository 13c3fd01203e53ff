#include "common/values.h"

#include "common/clock.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <string.h>

static const char hex_digits[] = "0123456789abcdef";

int value_leading(const char *word, int limit)
{
	const long long number = strtoll(word, NULL, 10);

	return (int)CLAMP(number, -limit, limit);
}

enum number_fault value_whole(const char *word, int base, int64_t *number)
{
	char *end;

	errno = 0;
	*number = strtoll(word, &end, base);
	if (errno)
		return NUMBER_OUT_OF_RANGE;
	return end == word || *end ? NUMBER_MALFORMED : NUMBER_OK;
}

bool value_decimal(const char *word, double *number)
{
	char *end;

	*number = strtod(word, &end);
	return end != word && !*end && isfinite(*number);
}

size_t value_choice(const char *word, const char *const *names, size_t count)
{
	size_t at = 0;

	while (at < count && strcmp(word, names[at]) != 0)
		at++;
	return at;
}

const char *value_undashed(const char *word)
{
	return word + (*word == '-');
}

bool value_column(const char *hex, uint64_t *column)
{
	*column = 0;
	for (size_t i = 0; i < PIXEL_COLUMN_HEX_LENGTH; i++) {
		if (!isxdigit((uint8_t)hex[i]))
			return false;
		*column = *column << 4 |
			  (uint64_t)(strchr(hex_digits, tolower((uint8_t)hex[i])) - hex_digits);
	}
	return true;
}

char *value_write_column(char *hex, uint64_t column)
{
	for (size_t i = PIXEL_COLUMN_HEX_LENGTH; i--;)
		*hex++ = hex_digits[column >> 4 * i & 0xf];
	*hex = '\0';
	return hex;
}

_Static_assert(DOTS_HEX_LENGTH - PIXEL_COLUMN_HEX_LENGTH == 0, "a pattern must fill a column");

/* A pattern is written like a column: as one number, whose highest byte is the top row. */
bool value_dots(const char *hex, struct dots *dots)
{
	uint64_t number;

	if (!value_column(hex, &number))
		return false;
	for (size_t row = CELL_HEIGHT; row--; number >>= CHAR_BIT) {
		dots->rows[row] = (uint8_t)number;
		if (dots->rows[row] > ALL_DOTS)
			return false;
	}
	return true;
}

char *value_write_dots(char *hex, const struct dots *dots)
{
	uint64_t number = 0;

	for (size_t row = 0; row < CELL_HEIGHT; row++)
		number = number << CHAR_BIT | dots->rows[row];
	return value_write_column(hex, number);
}

/* The units run from large to small. Days are accepted, but never printed. */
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

/* Reads a number and its unit, and moves past them. Returns a negative time on failure. */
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
	/* This rounds to the nearest microsecond, but never down to 0. */
	*time_us = MAX((int64_t)(2 * us + 1) / 2, us > 0 ? 1 : 0);
	return true;
}

void duration_print(int64_t time_us, FILE *out)
{
	const struct unit *unit = &units[1];

	while (time_us % unit->us)
		unit++;
	fprintf(out, "%" PRId64 "%s", time_us / unit->us, unit->name);
}
