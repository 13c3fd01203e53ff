#include "common/printable.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <utf8proc.h>

enum { LONGEST_PIECE = sizeof("\\xff") };

static bool is_printable(int32_t point)
{
	const utf8proc_category_t category = utf8proc_category(point);

	return category != UTF8PROC_CATEGORY_CC && category != UTF8PROC_CATEGORY_CF &&
	       category != UTF8PROC_CATEGORY_ZL && category != UTF8PROC_CATEGORY_ZP &&
	       (point & 0xfffe) != 0xfffe;
}

char *printable(char *out, size_t room, const char *text)
{
	size_t used = 0;

	while (*text && used + LONGEST_PIECE <= room) {
		utf8proc_int32_t point;
		const utf8proc_ssize_t size = utf8proc_iterate(
			(const utf8proc_uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 4), &point);

		if (size > 0 && is_printable(point)) {
			memcpy(out + used, text, (size_t)size);
			used += (size_t)size;
			text += size;
		} else {
			used += (size_t)snprintf(out + used, LONGEST_PIECE, "\\x%02x",
						 (uint8_t)*text++);
		}
	}
	out[used] = '\0';
	return out;
}
