#include "setup/modules.h"

#include "bus/i2c.h"
#include "setup/ask.h"
#include "setup/trial.h"

enum { MODULES_MAX = 32 };

struct module_list {
	const struct board *boards[MODULES_MAX];
	unsigned count;
	const struct board *likeliest; /* the first whose light chip answers, or NULL */
};

/* Only the controllers at 0x3c have pins that change their address. */
static bool can_be_at(unsigned usual, unsigned address)
{
	return usual == address || (usual == 0x3c && address != I2C_UNREADABLE_ADDRESS);
}

static void print_modules(struct bus *bus, struct module_list *list)
{
	const struct board *board;
	struct settings settings;

	for (size_t i = 0; (board = board_at(i)) && list->count < MODULES_MAX; i++) {
		const struct bus_settings *usual = &settings.hardware.bus;

		if (board->type != BUS_I2C ||
		    !trial_settings(&(struct trial){ .candidate.board = board }, &settings) ||
		    !can_be_at(usual->address, bus->settings->address))
			continue;

		const bool has_light = usual->light_chip && i2c_answers(bus, usual->light_address);

		list->boards[list->count++] = board;
		if (has_light && !list->likeliest)
			list->likeliest = board;
		ask_tell("  %2u  %-17s %s%s", list->count, board->names[0], board->description,
			 has_light ? " (its light chip answers)" : "");
	}
}

bool modules_choose(struct bus *bus, const struct board **board)
{
	struct module_list list = { 0 };

	ask_tell("These modules use that address, and cannot be told apart by reading:");
	print_modules(bus, &list);
	if (ask_has_terminal()) {
		ask_tell("  %2u  a backpack with a PCF8574A, soldered behind the display",
			 list.count + 1);

		const unsigned number = ask_number(1, list.count + 1, "Which is it?");

		*board = number <= list.count ? list.boards[number - 1] : NULL;
		return true;
	}
	*board = list.likeliest;
	if (!*board)
		ask_tell("There is no terminal to ask which it is. Run glyphd --setup in one, or "
			 "write "
			 "\"board = NAME\" under [bus] yourself.");
	return *board;
}
