/* Reads and writes the values that words stand for: numbers, choices, dots and times. */
#pragma once

#include "common/frame.h"

enum { DOTS_HEX_LENGTH = 2 * CELL_HEIGHT };

/*
 * Reads a number as LCDd does for screens and widgets: the leading digits count, and a word without
 * any is 0. The result is clamped to plus or minus limit.
 */
int value_leading(const char *word, int limit);

enum number_fault { NUMBER_OK, NUMBER_MALFORMED, NUMBER_OUT_OF_RANGE };

/* Reads a word that must be an integer and nothing else. The base is as for strtoll(). */
enum number_fault value_whole(const char *word, int base, int64_t *number);

/* Returns false unless the whole word is a finite decimal number. */
bool value_decimal(const char *word, double *number);

/* Returns the word's index in names, or count if it is not there. */
size_t value_choice(const char *word, const char *const *names, size_t count);

/* Skips an option's leading dash, because LCDd accepts many options without it. */
const char *value_undashed(const char *word);

/*
 * These read and write a pattern as DOTS_HEX_LENGTH hex digits. Writing adds a terminator, and
 * returns its address.
 */
bool value_dots(const char *hex, struct dots *dots);
char *value_write_dots(char *hex, const struct dots *dots);

/* These do the same for a column of pixels, as one number of PIXEL_COLUMN_HEX_LENGTH digits. */
bool value_column(const char *hex, uint64_t *column);
char *value_write_column(char *hex, uint64_t column);

/*
 * Reads a time such as 500ms, 2.5s, 10 min or 1h30m. A number without a unit counts in
 * bare_unit_us. A time that is not 0 is never rounded to 0.
 */
bool duration_parse(const char *text, int64_t bare_unit_us, int64_t *time_us);
/* Prints a time in the largest unit that gives a whole number. */
void duration_print(int64_t time_us, FILE *out);
