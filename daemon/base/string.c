#include "base/string.h"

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
