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
