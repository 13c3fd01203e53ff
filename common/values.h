/* Words as numbers, choices and dots. */
#pragma once

#include "common/frame.h"

enum { DOTS_HEX_LENGTH = 2 * CELL_HEIGHT };

/* LCDd's way with screens and widgets: the leading digits, or 0. Clamped to plus or minus limit. */
int value_leading(const char *word, int limit);

enum number_fault { NUMBER_OK, NUMBER_MALFORMED, NUMBER_OUT_OF_RANGE };

/* The whole word, in strtoll's base. */
enum number_fault value_whole(const char *word, int base, int64_t *number);

/* A finite decimal. */
bool value_decimal(const char *word, double *number);

/* Its place among names, or count if it is none of them. */
size_t value_choice(const char *word, const char *const *names, size_t count);

/* LCDd lets many options go without their dash. */
const char *value_undashed(const char *word);

/* From and to DOTS_HEX_LENGTH digits. Writing adds a terminator, and returns where that is. */
bool value_dots(const char *hex, struct dots *dots);
char *value_write_dots(char *hex, const struct dots *dots);

/* Likewise for a column of pixels, as one number of PIXEL_COLUMN_HEX_LENGTH digits. */
bool value_column(const char *hex, uint64_t *column);
char *value_write_column(char *hex, uint64_t column);
