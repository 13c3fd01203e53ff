/*
 * Decodes bytes into letters. A letter is what a person sees as one character, and fills one cell.
 */
#pragma once

#include "common/util.h"

#include <stdlib.h>

/*
 * A letter is a code point in normal form C. Bits 21-27 may hold one combining mark that has no
 * composed form with that code point. If LETTER_RAW is set, the low byte is a ROM code instead.
 */
typedef uint32_t letter_t;

#define LETTER_RAW UINT32_C(0x80000000)
#define LETTER_FULL_BLOCK UINT32_C(0x2588)
/* Room for the UTF-8 of any letter, with its terminator. */
#define LETTER_UTF8_SIZE 8

enum encoding {
	ENCODING_AUTO, /* as text_looks_like_utf8() decides: UTF-8 or Latin-1 */
	ENCODING_UTF8,
	ENCODING_LATIN1,
	ENCODING_RAW, /* codes of the module's ROM */
	ENCODING_KOI8_R,
	ENCODING_CP1251,
	ENCODING_ISO8859_5,
	/* The last two are like ENCODING_AUTO, but read text that is not UTF-8 as LCDd does. */
	ENCODING_AUTO_RAW,    /* as codes of the ROM */
	ENCODING_AUTO_KS0073, /* as Latin-1, with that ROM's symbols at 0x80-0x9F */
	ENCODING_COUNT
};

extern const char *const encoding_names[ENCODING_COUNT];

static inline bool encoding_is_auto(enum encoding encoding)
{
	return encoding == ENCODING_AUTO || encoding == ENCODING_AUTO_RAW ||
	       encoding == ENCODING_AUTO_KS0073;
}

static inline bool encoding_may_be_utf8(enum encoding encoding)
{
	return encoding_is_auto(encoding) || encoding == ENCODING_UTF8;
}

/* These return the code point of a letter that is not raw, and its combining mark or 0. */
uint32_t letter_base(letter_t letter);
uint32_t letter_mark(letter_t letter);

/* Returns whether this is a continuation byte of UTF-8. */
static inline bool text_continues_utf8(uint8_t byte)
{
	return (byte & 0xc0) == 0x80;
}

bool text_is_utf8(const char *bytes);
/*
 * Guesses whether the text is UTF-8 rather than Latin-1, allowing for cut letters and stray bytes.
 */
bool text_looks_like_utf8(const char *bytes);

/*
 * Decodes a string into at most room letters and returns their number, which never exceeds the
 * number of bytes. It cannot fail. Decoding the output of letter_to_utf8() gives the same letters
 * again. In every encoding, the control bytes that LCDd passes to the ROM become raw letters.
 */
size_t text_decode(const char *bytes, enum encoding encoding, letter_t *letters, size_t room);

/* Writes a letter that is not raw as terminated UTF-8, and returns its length. */
size_t letter_to_utf8(letter_t letter, char utf8[LETTER_UTF8_SIZE]);

/* LETTER_FIND searches a table whose rows start with a letter and are sorted by that letter. */
int letter_compare(const void *a, const void *b);
#define LETTER_FIND(table, letter)                                                                 \
	bsearch(&(letter), table, COUNT_OF(table), sizeof((table)[0]), letter_compare)

enum { UTF8_SIZE_MAX = 4 };

/* Converts UTF-16, as Windows saves it, to UTF-8. It takes one byte at a time, to suit a pipe. */
struct utf16 {
	bool big_endian, has_first_byte;
	uint8_t first_byte;
	uint32_t high_surrogate;
};

/*
 * Sets up the decoder, and returns whether these first bytes of a text are UTF-16. That is
 * recognised by a byte-order mark, or by the zero bytes of ASCII letters.
 */
bool utf16_detect(struct utf16 *decoder, const uint8_t *bytes, size_t count);
/* Returns how many bytes of UTF-8 this byte completes. Byte-order marks are dropped. */
size_t utf16_decode(struct utf16 *decoder, uint8_t byte, uint8_t utf8[UTF8_SIZE_MAX]);
