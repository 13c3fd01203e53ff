#include "setup/modules.h"

#include "bus/i2c.h"
#include "driver/drivers.h"
#include "setup/ask.h"
#include "setup/trial.h"

#include <string.h>

enum { MODULES_MAX = 32 };

/* What speaks for a module, from the least to the most. */
enum evidence { EVIDENCE_NONE, EVIDENCE_TEST, EVIDENCE_TEST_AND_SIZE };

/* Every module that can have the address, the likeliest first. */
struct module_list {
	struct listed_module {
		const struct board *board;
		enum evidence evidence;
		bool has_light; /* its light chip answers */
	} modules[MODULES_MAX];
	size_t count;
};

/* What the drivers can tell about the chip. */
struct identified {
	const struct family *family; /* NULL if none of them knows it */
	unsigned controllers;	     /* a bit for each that it may be */
};

static struct identified probe_with_drivers(struct bus *bus)
{
	for (const struct family *const *family = drivers_families; *family; family++) {
		const struct driver_ops *driver = (*family)->driver;
		const unsigned controllers = driver->identify ? driver->identify(bus) : 0;

		if (controllers)
			return (struct identified){ *family, controllers };
	}
	return (struct identified){ 0 };
}

static bool is_identified(struct identified chip, const struct display_settings *display)
{
	return display->family == chip.family && chip.controllers >> display->controller & 1;
}

/* Only the controllers at 0x3c have pins that change their address. */
static bool can_be_at(unsigned usual, unsigned address)
{
	return usual == address || (usual == 0x3c && address != I2C_UNREADABLE_ADDRESS);
}

static void insert(struct module_list *list, struct listed_module module)
{
	size_t at = list->count++;

	for (; at > 0 && list->modules[at - 1].evidence < module.evidence; at--)
		list->modules[at] = list->modules[at - 1];
	list->modules[at] = module;
}

static void probe_modules(struct bus *bus, const char *size, struct module_list *list)
{
	const struct identified chip = probe_with_drivers(bus);
	const struct board *board;
	struct settings settings;

	for (size_t i = 0; (board = board_at(i)) && list->count < MODULES_MAX; i++) {
		const struct bus_settings *usual = &settings.hardware.bus;
		const struct display_settings *display = &settings.hardware.display;

		if (board->bus != BUS_I2C ||
		    !trial_settings(&(struct trial){ .candidate.board = board }, &settings) ||
		    !can_be_at(usual->address, bus->settings->address))
			continue;

		const bool has_light =
			usual->light_chip && i2c_probe_empty_write(bus, usual->light_address);
		const bool has_size =
			strcmp(size, message_format("%ux%u", display->cols, display->rows).text) ==
			0;
		struct listed_module module = { .board = board, .has_light = has_light };

		if (has_light || is_identified(chip, display))
			module.evidence = has_size ? EVIDENCE_TEST_AND_SIZE : EVIDENCE_TEST;
		insert(list, module);
	}
}

static void print_modules(const struct module_list *list)
{
	ask_tell(list->modules[0].evidence ? "It is probably one of these:"
					   : "It may be one of these, which no test tells apart:");
	for (size_t i = 0; i < list->count; i++) {
		const struct listed_module *module = &list->modules[i];

		if (i > 0 && module[-1].evidence && !module->evidence)
			ask_tell("Less likely:");
		ask_tell("  %2zu  %-17s %s%s", i + 1, module->board->names[0],
			 module->board->description,
			 module->has_light ? " (its light chip answers)" : "");
	}
}

bool modules_choose(struct bus *bus, const char *size, const struct board **board)
{
	struct module_list list = { 0 };
	size_t index;

	probe_modules(bus, size, &list);
	print_modules(&list);
	if (ask_has_terminal()) {
		ask_tell("  %2zu  a backpack with a PCF8574A, soldered behind the display",
			 list.count + 1);
		if (!ask_which(list.count + 1, &index))
			return false;
		*board = index < list.count ? list.modules[index].board : NULL;
		return true;
	}
	if (!list.modules[0].evidence) {
		ask_tell("There is no terminal to ask which it is. Run glyphd --setup in one, or "
			 "write \"board = NAME\" under [bus] yourself.");
		return false;
	}
	*board = list.modules[0].board;
	ask_tell("There is no terminal to ask which it is, so it is taken as %s. If it is another, "
		 "put that name after \"board =\" in the file.",
		 (*board)->names[0]);
	return true;
}
