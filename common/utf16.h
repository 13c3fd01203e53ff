/* Text as Windows saves it becomes UTF-8. It is fed a byte at a time, so that it suits a pipe. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { UTF8_SIZE_MAX = 4 };

struct utf16 {
	bool big_endian, has_first_byte;
	uint8_t first_byte;
	uint32_t high_surrogate;
};

/*
 * Whether text that starts so is UTF-16: with a byte-order mark, or ASCII. If so, set up the
 * decoder.
 */
bool utf16_detect(struct utf16 *decoder, const uint8_t *bytes, size_t count);
/* Returns how many bytes of UTF-8 this byte completes. Byte-order marks are dropped. */
size_t utf16_decode(struct utf16 *decoder, uint8_t byte, uint8_t utf8[UTF8_SIZE_MAX]);
