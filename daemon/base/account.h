/*
 * Allocates memory that is charged to an account, so that no client can use up the others' share.
 */
#pragma once

#include "common/util.h"

struct account {
	size_t used_bytes, limit_bytes;
	size_t assured_bytes;	/* this much is granted even if the parent is full */
	size_t credit_bytes;	/* see account_credit() */
	struct account *parent; /* is charged too; may be NULL */
};

/*
 * Returns zeroed memory, or NULL if a limit would be exceeded or the system has none. The account
 * must outlive the memory. Release it with account_free(), which accepts NULL.
 */
void *account_alloc(struct account *account, size_t size);
void account_free(void *memory);
/* Copies a block from account_alloc() and charges the same account. Returns NULL on failure. */
void *account_copy(const void *memory);

/* Moves the account, with all that it uses, to another parent, even beyond that parent's limit. */
void account_set_parent(struct account *account, struct account *parent);

/*
 * Announces that this block, which may be NULL, will be freed once its replacement is made. Until
 * account_end_credit(), the block's size can be allocated again regardless of the limits.
 */
void account_credit(struct account *account, const void *memory);
void account_end_credit(struct account *account);

/*
 * Allocates an object of head_size bytes, and copies name into its flexible array at name_offset.
 */
void *account_alloc_named(struct account *account, size_t head_size, size_t name_offset,
			  const char *name);
#define ACCOUNT_NEW_NAMED(account, type, member, name)                                             \
	((type *)account_alloc_named(account, sizeof(type), offsetof(type, member), name))

char *account_strdup(struct account *account, const char *text);
