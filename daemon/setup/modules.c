#include "setup/modules.h"

#include "bus/i2c.h"
#include "driver/drivers.h"
#include "setup/ask.h"
#include "setup/trial.h"

#include <string.h>

enum { MODULES_MAX = 32 };

struct module_list {
	const struct board *boards[MODULES_MAX];
	unsigned count;
	const char *size; /* that the user gave, or that of the ruler */
	bool likeliest_has_size;
	const struct board *likeliest; /* the first that a test speaks for, or NULL */
};

/* What the drivers can tell about the chip. */
struct identified {
	const struct family *family; /* NULL if none of them knows it */
	unsigned controllers;	     /* a bit for each that it may be */
};

static struct identified ask_drivers(struct bus *bus)
{
	for (const struct family *const *family = drivers_families; *family; family++) {
		const struct driver_ops *driver = driver_of_family(*family);
		const unsigned controllers = driver->identify ? driver->identify(bus) : 0;

		if (controllers)
			return (struct identified){ *family, controllers };
	}
	return (struct identified){ 0 };
}

static bool may_be(struct identified chip, const struct display_settings *display)
{
	return !chip.family ||
	       (display->family == chip.family && chip.controllers >> display->controller & 1);
}

/* Only the controllers at 0x3c have pins that change their address. */
static bool can_be_at(unsigned usual, unsigned address)
{
	return usual == address || (usual == 0x3c && address != I2C_UNREADABLE_ADDRESS);
}

static void nominate(struct module_list *list, const struct board *board,
		     const struct display_settings *display)
{
	const bool has_size =
		strcmp(list->size, message_format("%ux%u", display->cols, display->rows).text) == 0;

	if (!list->likeliest || (has_size && !list->likeliest_has_size)) {
		list->likeliest = board;
		list->likeliest_has_size = has_size;
	}
}

static void print_modules(struct bus *bus, struct module_list *list)
{
	const struct identified chip = ask_drivers(bus);
	const struct board *board;
	struct settings settings;

	for (size_t i = 0; (board = board_at(i)) && list->count < MODULES_MAX; i++) {
		const struct bus_settings *usual = &settings.hardware.bus;

		if (board->type != BUS_I2C ||
		    !trial_settings(&(struct trial){ .candidate.board = board }, &settings) ||
		    !can_be_at(usual->address, bus->settings->address) ||
		    !may_be(chip, &settings.hardware.display))
			continue;

		const bool has_light = usual->light_chip && i2c_answers(bus, usual->light_address);

		list->boards[list->count++] = board;
		if (has_light || chip.family)
			nominate(list, board, &settings.hardware.display);
		ask_tell("  %2u  %-17s %s%s", list->count, board->names[0], board->description,
			 has_light ? " (its light chip answers)" : "");
	}
}

bool modules_choose(struct bus *bus, const char *size, const struct board **board)
{
	struct module_list list = { .size = size };

	ask_tell("It may be one of these, which cannot be told apart by reading:");
	print_modules(bus, &list);
	if (ask_has_terminal()) {
		ask_tell("  %2u  a backpack with a PCF8574A, soldered behind the display",
			 list.count + 1);

		const unsigned number = ask_number(1, list.count + 1, "Which is it?");

		*board = number <= list.count ? list.boards[number - 1] : NULL;
		return true;
	}
	*board = list.likeliest;
	if (*board && list.count > 1)
		ask_tell("There is no terminal to ask which it is, so it is taken as %s.",
			 (*board)->names[0]);
	if (!*board)
		ask_tell("There is no terminal to ask which it is. Run glyphd --setup in one, or "
			 "write \"board = NAME\" under [bus] yourself.");
	return *board;
}
