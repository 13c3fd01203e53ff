/* Finds what may be shown in a letter's place, whatever the ROM. Letters here are never raw. */
#pragma once

#include "common/text.h"

enum { LETTER_PARTS_MAX = 5 };

/* Returns another letter that looks the same in 5x8 dots, or 0. */
letter_t look_alike_of(letter_t letter);

/* Returns a plainer letter. Applying this repeatedly always ends at '?'. */
letter_t stand_in_of(letter_t letter);

/* Splits a letter into its base and its combining marks, and returns the number of parts. */
size_t letter_parts(letter_t letter, uint32_t parts[LETTER_PARTS_MAX]);
