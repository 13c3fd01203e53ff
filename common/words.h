/* The protocol's words: splitting a line into them, and quoting one. */
#pragma once

#include "common/limits.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

struct words {
	char *word[WORDS_MAX + 1]; /* ends with NULL */
	size_t count;
};

/* Splits in place. False for an open group, a final backslash or too many words. */
bool words_split(char *line, struct words *words);

/* The room that words_quote() needs at most. */
#define QUOTED_SIZE(length) (2 * (length) + 3)

/* Write text as one terminated word, quoted if it must be. Returns the word's length. */
size_t words_quote(char *out, const char *text);

/* The same, to a stream, for text that came in one line. */
void words_write(const char *text, FILE *out);
