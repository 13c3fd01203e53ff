/* A piece of a client's text: its letters, and the bytes that they came from. */
#pragma once

#include "base/account.h"
#include "common/text.h"

struct string {
	enum encoding encoding;
	const char *source; /* in the same allocation */
	size_t length;
	letter_t letters[];
};

/* Returns NULL if memory is short. Release the string with account_free(). */
struct string *string_create(struct account *account, const char *source, enum encoding encoding);
/* The copy is charged to the original's account. Returns NULL if memory is short. */
struct string *string_copy(const struct string *string);

/* Puts a new string in *slot and frees the old string, which stays if memory is short. */
bool string_replace(struct string **slot, struct account *account, const char *source,
		    enum encoding encoding);

enum { SKETCH_WORDS = 32, SKETCH_WORD_BITS = 64 };

/*
 * A sketch lets two texts be compared roughly without keeping them. Each run of three letters sets
 * one bit, chosen by its hash. A whole number counts as one letter.
 */
struct string_sketch {
	uint64_t words[SKETCH_WORDS];
};

/* Adds a text to a sketch, which must start as zeros. */
void string_sketch_add(struct string_sketch *sketch, const struct string *string);
/* Returns whether two texts have most of their letters in common, ignoring their numbers. */
bool string_is_edit(const struct string_sketch *a, const struct string_sketch *b);
