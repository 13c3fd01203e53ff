#include "base/string.h"

#include "base/hash.h"

#include <string.h>

struct string *string_create(struct account *account, const char *source, enum encoding encoding)
{
	const size_t byte_count = strlen(source);
	struct string *string =
		account_alloc(account, sizeof(*string) + byte_count * (sizeof(letter_t) + 1) + 1);

	if (!string)
		return NULL;
	string->encoding = encoding;
	string->source = memcpy(&string->letters[byte_count], source, byte_count + 1);
	string->length = text_decode(source, encoding, string->letters, byte_count);
	return string;
}

struct string *string_copy(const struct string *string)
{
	struct string *copy = account_copy(string);

	if (copy)
		copy->source = (const char *)copy + (string->source - (const char *)string);
	return copy;
}

bool string_replace(struct string **slot, struct account *account, const char *source,
		    enum encoding encoding)
{
	account_credit(account, *slot);

	struct string *string = string_create(account, source, encoding);

	account_end_credit(account);
	if (!string)
		return false;
	account_free(*slot);
	*slot = string;
	return true;
}

void string_sketch_add(struct string_sketch *sketch, const struct string *string)
{
	letter_t run[3] = { 0 };

	for (size_t i = 0; i < string->length; i++) {
		const letter_t letter = string->letters[i] & ~LETTER_RAW;
		const letter_t next = letter >= '0' && letter <= '9' ? '0' : letter;

		if (next == run[2] && (next == '0' || next == ' '))
			continue;
		memmove(run, run + 1, 2 * sizeof(*run));
		run[2] = next;

		const uint64_t hash = hash_bytes(HASH_START, run, sizeof(run));
		const uint64_t bit = UINT64_C(1) << hash % SKETCH_WORD_BITS;

		sketch->words[hash / SKETCH_WORD_BITS % SKETCH_WORDS] |= bit;
	}
}

bool string_is_edit(const struct string_sketch *a, const struct string_sketch *b)
{
	int shared = 0, unmatched = 0;

	for (size_t i = 0; i < SKETCH_WORDS; i++) {
		shared += __builtin_popcountll(a->words[i] & b->words[i]);
		unmatched += __builtin_popcountll(a->words[i] ^ b->words[i]);
	}
	return unmatched <= 2 * shared;
}
