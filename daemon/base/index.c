#include "base/index.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

enum { ENTRIES_PER_BUCKET = 2, FIRST_BUCKET_COUNT = 8 };

static size_t bucket_number(const char *name, size_t bucket_count)
{
	const uint64_t hash = hash_bytes(HASH_START, name, strlen(name));

	return (size_t)(hash ^ (hash >> 32)) & (bucket_count - 1);
}

static void move_entry(struct index_entry *entry, void *context)
{
	struct index *larger = context;

	LIST_REMOVE(entry, link);
	LIST_INSERT_HEAD(&larger->buckets[bucket_number(entry->name, larger->bucket_count)], entry,
			 link);
}

static void grow(struct index *index)
{
	struct index larger = { .bucket_count = MAX(FIRST_BUCKET_COUNT, 2 * index->bucket_count) };

	larger.buckets = calloc(larger.bucket_count, sizeof(*larger.buckets));
	if (!larger.buckets)
		return;
	index_each(index, move_entry, &larger);
	free(index->buckets);
	index->buckets = larger.buckets;
	index->bucket_count = larger.bucket_count;
}

void index_add(struct index *index, struct index_entry *entry, const char *name)
{
	struct index_bucket *bucket = &index->only_bucket;

	if (index->count > ENTRIES_PER_BUCKET * MAX(1, index->bucket_count))
		grow(index);
	if (index->bucket_count)
		bucket = &index->buckets[bucket_number(name, index->bucket_count)];
	entry->name = name;
	LIST_INSERT_HEAD(bucket, entry, link);
	index->count++;
}

void index_remove(struct index *index, struct index_entry *entry)
{
	LIST_REMOVE(entry, link);
	if (--index->count)
		return;
	free(index->buckets);
	*index = (struct index){ 0 };
}

void *index_find(const struct index *index, const char *name, size_t entry_offset)
{
	const struct index_bucket *bucket = &index->only_bucket;
	struct index_entry *entry;

	if (index->bucket_count)
		bucket = &index->buckets[bucket_number(name, index->bucket_count)];
	LIST_FOREACH(entry, bucket, link)
		if (strcmp(entry->name, name) == 0)
			return (char *)entry - entry_offset;
	return NULL;
}

void index_each(const struct index *index, void (*visit)(struct index_entry *, void *context),
		void *context)
{
	/* The count is read afresh, because removing the last entry frees the buckets. */
	for (size_t i = 0; i < MAX(1, index->bucket_count); i++) {
		struct index_entry *entry =
			LIST_FIRST(index->bucket_count ? &index->buckets[i] : &index->only_bucket);

		while (entry) {
			struct index_entry *next = LIST_NEXT(entry, link);

			visit(entry, context);
			entry = next;
		}
	}
}
