/* Bytes from a client become letters: what a person sees as one character, and one cell shows. */
#pragma once

#include "common/util.h"

#include <stdlib.h>

/*
 * A code point in normal form C. Bits 21-27 may hold one combining mark that has no composed
 * form with it. With LETTER_RAW it is instead a ROM code, in the low byte.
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
	/* Like ENCODING_AUTO, but bytes that are not UTF-8 mean what they do to one of LCDd's
	   drivers. */
	ENCODING_AUTO_RAW,    /* they are codes of the ROM */
	ENCODING_AUTO_KS0073, /* they are Latin-1, with symbols of that ROM at 0x80-0x9F */
	ENCODING_COUNT
};

/* "auto", "utf-8", "latin-1" and so on */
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

/* The code point of a letter that is not raw, and its combining mark or 0. */
uint32_t letter_base(letter_t letter);
uint32_t letter_mark(letter_t letter);

/* Whether it is one of the bytes after the first in the UTF-8 of a letter. */
static inline bool text_continues_utf8(uint8_t byte)
{
	return (byte & 0xc0) == 0x80;
}

bool text_is_utf8(const char *bytes);
/* Whether it is UTF-8 apart from letters that were cut and stray bytes, and not Latin-1. */
bool text_looks_like_utf8(const char *bytes);

/*
 * Decode a string into at most room letters and return their number, which never exceeds the
 * number of bytes. It cannot fail. The letters of text_decode(letter_to_utf8(...)) are the same.
 * In every encoding, the control bytes that LCDd hands to the ROM become raw letters.
 */
size_t text_decode(const char *bytes, enum encoding encoding, letter_t *letters, size_t room);

/* Write a letter that is not raw as terminated UTF-8, and return its length. */
size_t letter_to_utf8(letter_t letter, char utf8[LETTER_UTF8_SIZE]);

/* For bsearch(), in a table whose rows start with a letter and are sorted by it. */
int letter_compare(const void *a, const void *b);
#define LETTER_FIND(table, letter)                                                                 \
	bsearch(&(letter), table, COUNT_OF(table), sizeof((table)[0]), letter_compare)
