/* What the configuration needs to know of a family of displays. Its driver supplies this. */
#pragma once

#include "config/draft.h"

struct key {
	const char *section, *name;
	const struct value_type *type;
	size_t offset, size; /* of its field in a struct draft */
	/* Whether it means anything for this hardware. NULL: always. */
	bool (*applies)(const struct hardware_settings *hardware);
};

#define KEY(section, name, type, member, applies)                                                  \
	{                                                                                          \
		section, name, &(type), offsetof(struct draft, member),                            \
			sizeof(((struct draft *)NULL)->member), applies                            \
	}
/* A key of [display] whose value is the display's options[index]. */
#define FAMILY_KEY(name, type, index, applies)                                                     \
	KEY("display", name, type, settings.hardware.display.options[index], applies)

struct family {
	/* A controller's usual name, its other spellings and a NULL; or NULL after the last one. */
	const char *const *(*controller_names)(unsigned controller);
	/* Bit n: the controller can be on enum bus_type n. */
	unsigned (*buses_of)(unsigned controller);
	bool (*has_size)(unsigned cols, unsigned rows);
	const char *sizes; /* those, for a message */
	const struct key *keys;
	size_t key_count;
	/* Called once the bus is known. */
	void (*fill_defaults)(struct draft *draft);
	/* Called last: report what cannot work. */
	void (*check)(struct draft *draft);
};

static inline const char *family_controller_name(const struct display_settings *display)
{
	return display->family->controller_names(display->controller)[0];
}
