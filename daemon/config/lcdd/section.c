#include "config/lcdd/section.h"

#include "config/setting_table.h"

#include <string.h>

const struct entry *lcdd_find(const struct lcdd_section *section, const char *setting)
{
	const struct entry *entry = document_find(section->document, section->name, setting);

	return entry && *entry->value.text ? entry : NULL;
}

bool lcdd_lists(const struct lcdd_section *section, const char *setting, const char *word)
{
	const struct entry *entry = lcdd_find(section, setting);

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
		      entry->name.text, expected);
}

bool lcdd_switch(const struct lcdd_section *section, const char *setting, bool fallback)
{
	const struct entry *entry = lcdd_find(section, setting);
	const struct named_value *named_value =
		entry ? named_value_find(value_switch_words, entry->value.text) : NULL;

	if (entry && !named_value)
		lcdd_warn_ignored(section, entry, "expected yes or no");
	return named_value ? named_value->value != 0 : fallback;
}

unsigned lcdd_number(const struct lcdd_section *section, const char *setting, unsigned fallback,
		     unsigned least, unsigned most)
{
	const struct entry *entry = lcdd_find(section, setting);
	long number;

	if (entry && lcdd_read_number(entry->value.text, &number))
		return (unsigned)CLAMP(number, (long)least, (long)most);
	if (entry)
		lcdd_warn_ignored(section, entry, "expected a whole number");
	return fallback;
}

void lcdd_warn_if_used(const struct lcdd_section *section, const char *setting, const char *reason)
{
	const struct entry *entry = lcdd_find(section, setting);
	long number;

	if (!entry || (lcdd_read_number(entry->value.text, &number) && !number))
		return;

	const struct named_value *word = named_value_find(value_switch_words, entry->value.text);

	if (!word || word->value)
		draft_warning(section->draft, entry->line, "%s is ignored; %s", entry->name.text,
			      reason);
}

void lcdd_set(struct draft *draft, const char *name, const char *text, const struct entry *entry)
{
	setting_set(draft, name, text,
		    entry ? entry_origin(entry) : (struct origin){ .name = name });
}

void lcdd_copy(const struct lcdd_section *section, const char *setting, const char *name)
{
	const struct entry *entry = lcdd_find(section, setting);

	if (entry)
		lcdd_set(section->draft, name, entry->value.text, entry);
}

static void read_level(const struct lcdd_section *section, enum adjustment adjustment,
		       const char *setting, unsigned fallback)
{
	unsigned *percent = &section->draft->settings.scene.percent[adjustment];

	*percent =
		howmany(lcdd_number(section, setting, fallback, 0, LEVEL_FULL), LEVEL_FULL / 100);
	draft_note(section->draft, percent, (struct origin){ .name = setting });
}

void lcdd_read_contrast(const struct lcdd_section *section, unsigned fallback)
{
	read_level(section, ADJUST_CONTRAST, "Contrast", fallback);
}

void lcdd_read_brightness(const struct lcdd_section *section, unsigned on, unsigned off)
{
	read_level(section, ADJUST_BRIGHTNESS, "Brightness", on);
	read_level(section, ADJUST_OFF_BRIGHTNESS, "OffBrightness", off);
}
