/* Memory that is charged to someone, so that no client can use up what the others need. */
#pragma once

#include <stddef.h>

struct account {
	size_t used_bytes, limit_bytes;
	size_t assured_bytes;	/* this much is granted even if the parent is full */
	size_t credit_bytes;	/* see account_credit() */
	struct account *parent; /* is charged too; may be NULL */
};

/*
 * Zeroed memory, or NULL if it would pass a limit or the system has none. The account must
 * outlive it. Release with account_free(), which accepts NULL.
 */
void *account_alloc(struct account *account, size_t size);
void account_free(void *memory);
/* A copy of memory from account_alloc(), charged to the same account. NULL as for that. */
void *account_copy(const void *memory);

/* Charge another parent from now on, for what is in use too, even if that passes its limit. */
void account_set_parent(struct account *account, struct account *parent);

/*
 * This memory, which may be NULL, will be freed once its replacement has been made. Until
 * account_end_credit(), as much again can be allocated whatever the limits.
 */
void account_credit(struct account *account, const void *memory);
void account_end_credit(struct account *account);

/* An object of head_size bytes whose last member, a flexible array at name_offset, holds name. */
void *account_alloc_named(struct account *account, size_t head_size, size_t name_offset,
			  const char *name);
#define ACCOUNT_NEW_NAMED(account, type, member, name)                                             \
	((type *)account_alloc_named(account, sizeof(type), offsetof(type, member), name))

char *account_strdup(struct account *account, const char *text);
