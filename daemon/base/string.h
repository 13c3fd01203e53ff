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

/* Put a new string in *slot and free the old one. On failure the old one stays. */
bool string_replace(struct string **slot, struct account *account, const char *source,
		    enum encoding encoding);

/* Either may be NULL. */
bool string_equal(const struct string *a, const struct string *b);
/* Whether they have most of their text in common, whatever the numbers in them. */
bool string_is_edit(const struct string *a, const struct string *b);
