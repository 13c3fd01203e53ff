/*
 * Finds objects by name in constant time. The objects embed their entries, so adding one cannot
 * fail: without memory to grow, the index only gets slower. A zeroed index is empty, and an empty
 * one holds no memory. Names may repeat. An index that has entries must not be moved.
 */
#pragma once

#include "common/util.h"

#include <sys/queue.h>

struct index_entry {
	LIST_ENTRY(index_entry) link;
	const char *name; /* borrowed from the object */
};

LIST_HEAD(index_bucket, index_entry);

struct index {
	size_t count;
	size_t bucket_count; /* 0 while all entries are in only_bucket */
	struct index_bucket *buckets;
	struct index_bucket only_bucket;
};

void index_add(struct index *index, struct index_entry *entry, const char *name);
void index_remove(struct index *index, struct index_entry *entry);

/* Returns the object with this name, or NULL. Its entry lies entry_offset bytes into it. */
void *index_find(const struct index *index, const char *name, size_t entry_offset);
#define INDEX_FIND(index, name, type, member)                                                      \
	((type *)index_find(index, name, offsetof(type, member)))

/* Calls visit for each entry, in no set order. visit may remove the entry that it is given. */
void index_each(const struct index *index, void (*visit)(struct index_entry *, void *context),
		void *context);
