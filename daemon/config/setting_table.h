/* The keys of a glyphd.conf. [pins] and [keys] are not here: their keys name what is wired. */
#pragma once

#include "config/family.h"

/* With those of the draft's family, in the order in which they are printed. NULL after the last. */
const struct setting *setting_at(const struct draft *draft, size_t index);
/* NULL if there is no such key. Only "device" is in two sections; alone, it is the bus's. */
const struct setting *setting_find_in(const struct draft *draft, const char *section,
				      const char *name);
const struct setting *setting_find(const struct draft *draft, const char *name);

/* draft_set() for a key. */
void setting_set(struct draft *draft, const char *name, const char *text, struct origin origin);
/* Parse a value, without noting it as given. */
bool setting_parse(struct draft *draft, const char *name, struct word word, struct message *advice);

static inline struct field setting_field(const struct setting *setting, struct draft *draft)
{
	return (struct field){ .at = (char *)draft + setting->offset, .size = setting->size };
}
