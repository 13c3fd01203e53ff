/* What the configuration needs to know of a family of displays. Its driver supplies this. */
#pragma once

#include "config/boards.h"
#include "config/draft.h"

struct setting {
	const char *section, *name;
	const struct value_type *type;
	size_t offset, size; /* of its field in a struct draft */
	/* Returns whether the setting has an effect on this hardware. If NULL, it always has. */
	bool (*applies)(const struct hardware_settings *hardware);
};

/* clang-format off */
#define SETTING(section, name, type, member, applies) { section, name, &(type), \
	offsetof(struct draft, member), sizeof(((struct draft *)NULL)->member), applies }
/* This makes a setting of [display] whose field is in the family's struct of options. */
#define FAMILY_SETTING(name, type, options_type, member, applies) { "display", name, &(type), \
	offsetof(struct draft, settings.hardware.display.options) + offsetof(options_type, member), \
	sizeof(((options_type *)NULL)->member), applies }
/* clang-format on */

/* This is the part of a controller's row that is the same in every family. */
struct controller_traits {
	const char *names[4];		/* the usual one first, and a NULL last */
	unsigned interfaces;		/* a set of enum interface */
	unsigned i2c_address, speed_hz; /* the defaults, where it is directly on the link */
	uint32_t spi_top_hz;
	enum spi_framing framing;
	bool short_messages; /* as in struct bus_settings */
	bool has_lettered_keys;
	struct numbered_keys keys;
	/* A default contrast or brightness here also says that the controller can adjust it. */
	struct defaults defaults;
};

struct family {
	const struct driver_ops *driver;
	const struct controller_traits *(*controller_at)(unsigned index); /* NULL after the last */
	unsigned cols_max, rows_max;
	const char *size_examples;
	const struct setting *settings; /* its own, in [display] */
	size_t setting_count;
	/* Fills in the family's defaults, after all others. Without a board, board is zeros. */
	void (*fill_defaults)(struct draft *draft, const struct board *board);
	/* Reports what cannot work, after all other checks. It may be NULL. */
	void (*check)(struct draft *draft);
};

static inline const struct controller_traits *
family_controller(const struct display_settings *display)
{
	return display->family->controller_at(display->controller);
}

static inline const char *family_controller_name(const struct display_settings *display)
{
	return family_controller(display)->names[0];
}

static inline bool controller_can_be_on(const struct controller_traits *controller,
					const struct bus_type *type)
{
	return !type->interface || controller->interfaces & type->interface;
}

/* Returns whether the controller is directly on this kind of link, and has an interface for it. */
static inline bool controller_is_on(const struct hardware_settings *hardware, enum link link)
{
	const struct bus_type *type = hardware->bus.type;

	return type->is_direct && type->link == link &&
	       controller_can_be_on(family_controller(&hardware->display), type);
}
