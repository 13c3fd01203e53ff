/* A piece of a client's text: its letters, and the bytes that they came from. */
#pragma once

#include "base/account.h"
#include "base/text.h"

struct phrase {
	enum encoding encoding;
	const char *source; /* in the same allocation */
	size_t length;
	letter_t letters[];
};

/* NULL without memory. Release with account_free(). */
struct phrase *phrase_create(struct account *account, const char *source, enum encoding encoding);

/* Put a new phrase in *slot and free the old one. On failure the old one stays. */
bool phrase_replace(struct phrase **slot, struct account *account, const char *source,
		    enum encoding encoding);

/* Either may be NULL. */
bool phrase_equal(const struct phrase *a, const struct phrase *b);
/* Whether they have most of their text in common, whatever the numbers in them. */
bool phrase_is_edit(const struct phrase *a, const struct phrase *b);
