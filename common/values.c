#include "common/values.h"

#include <ctype.h>
#include <errno.h>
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

bool value_dots(const char *hex, struct dots *dots)
{
	for (size_t row = 0; row < CELL_HEIGHT; row++, hex += 2) {
		if (!isxdigit((uint8_t)hex[0]) || !isxdigit((uint8_t)hex[1]))
			return false;
		dots->rows[row] =
			(uint8_t)strtoul((const char[]){ hex[0], hex[1], '\0' }, NULL, 16);
		if (dots->rows[row] >> CELL_WIDTH)
			return false;
	}
	return true;
}

char *value_write_dots(char *hex, const struct dots *dots)
{
	for (size_t row = 0; row < CELL_HEIGHT; row++) {
		*hex++ = hex_digits[dots->rows[row] >> 4];
		*hex++ = hex_digits[dots->rows[row] & 0xf];
	}
	*hex = '\0';
	return hex;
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
