/* The protocol's words: splitting a line into them, and quoting one. */
#pragma once

#include "common/limits.h"
#include "common/util.h"

struct words {
	char *word[WORDS_MAX + 1]; /* ends with NULL */
	size_t count;
};

/*
 * Splits the line in place. Returns false for an unclosed quote or brace, a backslash at the end,
 * or too many words.
 */
bool words_split(char *line, struct words *words);

/* The room that words_quote() needs at most. */
#define QUOTED_SIZE(length) (2 * (length) + 3)

/* Writes text as one terminated word, quoted if necessary. Returns the word's length. */
size_t words_quote(char *out, const char *text);

/* Writes text to a stream as one word. Text that is longer than LINE_SIZE is left out. */
void words_write(const char *text, FILE *out);
