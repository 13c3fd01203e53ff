#include "scene/phrase.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

struct phrase *phrase_create(struct account *account, const char *source, enum encoding encoding)
{
	const size_t byte_count = strlen(source);
	struct phrase *phrase =
		account_alloc(account, sizeof(*phrase) + byte_count * (sizeof(letter_t) + 1) + 1);

	if (!phrase)
		return NULL;
	phrase->encoding = encoding;
	phrase->source = memcpy(&phrase->letters[byte_count], source, byte_count + 1);
	phrase->length = text_decode(source, encoding, phrase->letters, byte_count);
	return phrase;
}

bool phrase_replace(struct phrase **slot, struct account *account, const char *source,
		    enum encoding encoding)
{
	account_credit(account, *slot);

	struct phrase *phrase = phrase_create(account, source, encoding);

	account_end_credit(account);
	if (!phrase)
		return false;
	account_free(*slot);
	*slot = phrase;
	return true;
}

bool phrase_equal(const struct phrase *a, const struct phrase *b)
{
	if (!a || !b)
		return a == b;
	return a->length == b->length &&
	       memcmp(a->letters, b->letters, a->length * sizeof(letter_t)) == 0;
}

enum { TRIGRAM_BUCKETS = 4096 };

/* Add step to the bucket of each run of three letters, in which a whole number is one letter. */
static size_t count_trigrams(const struct phrase *phrase, int16_t *buckets, int step)
{
	letter_t run[3] = { 0 };
	size_t count = 0;

	for (size_t i = 0; i < phrase->length; i++) {
		const letter_t letter = phrase->letters[i] & ~LETTER_RAW;
		const letter_t next = letter >= '0' && letter <= '9' ? '0' : letter;

		if (next == run[2] && (next == '0' || next == ' '))
			continue;
		memmove(run, run + 1, 2 * sizeof(*run));
		run[2] = next;

		int16_t *bucket =
			&buckets[hash_bytes(HASH_START, run, sizeof(run)) % TRIGRAM_BUCKETS];

		*bucket = (int16_t)(*bucket + step);
		count++;
	}
	return count;
}

bool phrase_is_edit(const struct phrase *a, const struct phrase *b)
{
	int16_t buckets[TRIGRAM_BUCKETS] = { 0 };
	const size_t total = count_trigrams(a, buckets, 1) + count_trigrams(b, buckets, -1);
	size_t unmatched = 0;

	for (size_t i = 0; i < TRIGRAM_BUCKETS; i++)
		unmatched += (size_t)abs(buckets[i]);
	return 2 * unmatched <= total;
}
