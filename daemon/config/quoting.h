/* Quotes, escapes and comments within a line, which both formats share. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

struct word {
	const char *text;
	bool quoted;
};

/* Skip blanks at the start, and cut them off the end. No-break spaces are blanks too. */
char *quoting_trim(char *text);

/* Take off blanks, quotes and a comment, in place. Returns NULL, or what is wrong. */
const char *quoting_unquote(char *text, struct word *word);

/* Write text in quotes, fit to stand on either side of an equals sign. */
void quoting_print(const char *text, bool is_key, FILE *out);

/* Write a value, with quotes only if it needs them. */
void quoting_print_if_needed(const char *text, FILE *out);
