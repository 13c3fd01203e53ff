#include "scene/phrase.h"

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
	struct phrase *phrase = phrase_create(account, source, encoding);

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
