/* The keys of a glyphd.conf. [pins] and [keys] are not here: their keys name what is wired. */
#pragma once

#include "config/draft.h"

struct key {
	const char *section, *name;
	const struct value_type *type;
	size_t offset, size; /* of its field in a struct draft */
	/* Whether it means anything for this hardware. NULL: always. */
	bool (*applies)(const struct hardware_settings *hardware);
};

/* In the order in which they are printed. The list ends with a NULL name. */
extern const struct key config_keys[];

/* Names are unique across the sections. NULL if there is no such key. */
const struct key *key_named(const char *name);

static inline struct field key_field(const struct key *key, struct draft *draft)
{
	return (struct field){ .at = (char *)draft + key->offset, .size = key->size };
}
