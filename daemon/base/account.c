#include "base/account.h"

#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

/* Each block is also charged malloc's own overhead, so that small blocks are not too cheap. */
enum { MALLOC_OVERHEAD = 16 };

struct header {
	alignas(max_align_t) struct account *account;
	size_t charge_bytes;
};

static bool has_room(const struct account *account, size_t charge_bytes)
{
	const size_t wanted_bytes = account->used_bytes + charge_bytes;

	return wanted_bytes <= account->limit_bytes &&
	       (!account->parent || wanted_bytes <= account->assured_bytes ||
		has_room(account->parent, charge_bytes));
}

void *account_alloc(struct account *account, size_t size)
{
	const size_t charge_bytes = sizeof(struct header) + size + MALLOC_OVERHEAD;

	if (charge_bytes > account->credit_bytes &&
	    !has_room(account, charge_bytes - account->credit_bytes))
		return NULL;
	account->credit_bytes -= MIN(charge_bytes, account->credit_bytes);

	struct header *header = calloc(1, sizeof(*header) + size);

	if (!header)
		return NULL;
	*header = (struct header){ account, charge_bytes };
	for (struct account *payer = account; payer; payer = payer->parent)
		payer->used_bytes += charge_bytes;
	return header + 1;
}

void account_free(void *memory)
{
	if (!memory)
		return;

	struct header *header = (struct header *)memory - 1;

	for (struct account *payer = header->account; payer; payer = payer->parent)
		payer->used_bytes -= header->charge_bytes;
	free(header);
}

void *account_copy(const void *memory)
{
	const struct header *header = (const struct header *)memory - 1;
	const size_t size = header->charge_bytes - sizeof(*header) - MALLOC_OVERHEAD;
	void *copy = account_alloc(header->account, size);

	return copy ? memcpy(copy, memory, size) : NULL;
}

void account_set_parent(struct account *account, struct account *parent)
{
	for (struct account *payer = account->parent; payer; payer = payer->parent)
		payer->used_bytes -= account->used_bytes;
	account->parent = parent;
	for (struct account *payer = parent; payer; payer = payer->parent)
		payer->used_bytes += account->used_bytes;
}

void account_credit(struct account *account, const void *memory)
{
	if (memory)
		account->credit_bytes += ((const struct header *)memory - 1)->charge_bytes;
}

void account_end_credit(struct account *account)
{
	account->credit_bytes = 0;
}

void *account_alloc_named(struct account *account, size_t head_size, size_t name_offset,
			  const char *name)
{
	const size_t name_size = strlen(name) + 1;
	char *object = account_alloc(account, head_size + name_size);

	if (object)
		memcpy(object + name_offset, name, name_size);
	return object;
}

char *account_strdup(struct account *account, const char *text)
{
	return account_alloc_named(account, 0, 0, text);
}
