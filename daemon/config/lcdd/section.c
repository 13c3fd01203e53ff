#include "config/lcdd/section.h"

#include <string.h>

const struct entry *lcdd_find(const struct lcdd_section *section, const char *key)
{
	const struct entry *entry = document_find(section->document, section->name, key);

	return entry && *entry->value.text ? entry : NULL;
}

bool lcdd_lists(const struct lcdd_section *section, const char *key, const char *word)
{
	const struct entry *entry = lcdd_find(section, key);

	while (entry && !strcasestr(entry->value.text, word))
		entry = document_next(section->document, entry);
	return entry;
}

bool lcdd_read_number(const char *text, long *number)
{
	char *end;

	*number = strtol(text, &end, 0);
	return end != text && !*end;
}

void lcdd_warn_ignored(const struct lcdd_section *section, const struct entry *entry,
		       const char *expected)
{
	draft_warning(section->draft, entry->line,
		      "bad value \"%.60s\" for %s is ignored, as by LCDd; %s", entry->value.text,
		      entry->key.text, expected);
}

bool lcdd_switch(const struct lcdd_section *section, const char *key, bool fallback)
{
	const struct entry *entry = lcdd_find(section, key);
	const struct named_value *named_value =
		entry ? named_value_find(value_switch_words, entry->value.text) : NULL;

	if (entry && !named_value)
		lcdd_warn_ignored(section, entry, "expected yes or no");
	return named_value ? named_value->value != 0 : fallback;
}

unsigned lcdd_number(const struct lcdd_section *section, const char *key, unsigned fallback,
		     unsigned least, unsigned most)
{
	const struct entry *entry = lcdd_find(section, key);
	long number;

	if (entry && lcdd_read_number(entry->value.text, &number))
		return (unsigned)CLAMP(number, (long)least, (long)most);
	if (entry)
		lcdd_warn_ignored(section, entry, "expected a whole number");
	return fallback;
}
