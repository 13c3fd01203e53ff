#include "config/charset.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_BITS = 10 };

static int32_t unit_at(const uint8_t *bytes, bool big_endian)
{
	return bytes[!big_endian] << 8 | bytes[big_endian];
}

static bool is_surrogate(int32_t unit, int32_t kind)
{
	return unit >> SURROGATE_BITS == kind >> SURROGATE_BITS;
}

/* It starts with a byte-order mark, or else with an ASCII character. */
static bool is_utf16(const uint8_t *bytes, size_t size, bool big_endian)
{
	const int32_t first = size >= 2 ? unit_at(bytes, big_endian) : 0;

	return first == 0xfeff || (first > 0 && first < 0x80);
}

static size_t from_utf16(const uint8_t *bytes, size_t size, bool big_endian, uint8_t *text)
{
	size_t length = 0;

	for (size_t at = 0; at + 2 <= size; at += 2) {
		const int32_t next = at + 4 <= size ? unit_at(bytes + at + 2, big_endian) : 0;
		int32_t code = unit_at(bytes + at, big_endian);

		if (is_surrogate(code, HIGH_SURROGATE) && is_surrogate(next, LOW_SURROGATE)) {
			code = 0x10000 + ((code - HIGH_SURROGATE) << SURROGATE_BITS) + next -
			       LOW_SURROGATE;
			at += 2;
		}
		length += (size_t)utf8proc_encode_char(code, text + length);
	}
	return length;
}

char *charset_decode(const void *bytes, size_t size, size_t *length)
{
	const bool big_endian = is_utf16(bytes, size, true);
	/* Two bytes of UTF-16 make at most three of UTF-8. */
	char *text = malloc(size + size / 2 + 1);

	if (!text)
		return NULL;
	*length = size;
	if (big_endian || is_utf16(bytes, size, false))
		*length = from_utf16(bytes, size, big_endian, (uint8_t *)text);
	else if (size)
		memcpy(text, bytes, size);
	text[*length] = '\0';
	return text;
}
