/* Finds the settings of a glyphd.conf. [pins] and [keys] are read by native.c instead. */
#pragma once

#include "config/family.h"

/* Returns the settings, with the family's own, in the order of printing, and then NULL. */
const struct setting *setting_at(const struct draft *draft, size_t index);
/*
 * These return NULL if there is no such setting. Only "device" is in two sections, and
 * setting_find() gives the one in [bus].
 */
const struct setting *setting_find_in(const struct draft *draft, const char *section,
				      const char *name);
const struct setting *setting_find(const struct draft *draft, const char *name);

/* Calls draft_set() for the setting with this name. */
void setting_set(struct draft *draft, const char *name, const char *text, struct origin origin);
/* Parses a value without noting it as given, or reporting it. advice may be NULL. */
bool setting_parse(struct draft *draft, const char *name, struct word word, struct message *advice);

static inline struct field setting_field(const struct setting *setting, struct draft *draft)
{
	return (struct field){ .at = (char *)draft + setting->offset, .size = setting->size };
}
