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

/* NULL without memory. Release with account_free(). */
struct string *string_create(struct account *account, const char *source, enum encoding encoding);
/* Likewise, and charged to the same account as the original. */
struct string *string_copy(const struct string *string);

/* Put a new string in *slot and free the old one. On failure the old one stays. */
bool string_replace(struct string **slot, struct account *account, const char *source,
		    enum encoding encoding);

/* Either may be NULL. */
bool string_equal(const struct string *a, const struct string *b);

enum { SKETCH_WORDS = 32, SKETCH_WORD_BITS = 64 };

/* A bit for the hash of each run of three letters in a text. A whole number counts as one letter.
 */
struct string_sketch {
	uint64_t words[SKETCH_WORDS];
};

/* Add a text to a sketch, which starts as zeros. */
void string_sketch_add(struct string_sketch *sketch, const struct string *string);
/* Whether two texts have most of their letters in common, whatever the numbers in them. */
bool string_is_edit(const struct string_sketch *a, const struct string_sketch *b);
