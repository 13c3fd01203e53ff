#include "setup/modules.h"

#include "bus/i2c.h"
#include "driver/driver.h"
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

enum pixel_test { NOT_KNOWN_AS_PIXELS, PIXELS_UNREADABLE, PIXELS_READABLE };

static void send_byte(struct bus *bus, uint8_t control, uint8_t value)
{
	i2c_write(bus, I2C_REGISTER, control, &value, 1);
}

/*
 * A pixel OLED's status follows its switch, and only an SH1106 returns what is in its RAM, after a
 * dummy byte. To a character controller these commands are addresses.
 */
static enum pixel_test test_for_pixels(struct bus *bus)
{
	enum {
		COMMAND = 0x00,
		DATA = 0x40,
		ON = 0xaf,
		OFF = 0xae,
		STATUS_IS_OFF = 0x40,
		PATTERN = 0x5a
	};
	static const uint8_t first_column[] = { 0xb0, 0x00, 0x10 };

	if (bus->settings->address > 0x3d)
		return NOT_KNOWN_AS_PIXELS;
	bus->error = 0;
	send_byte(bus, COMMAND, ON);

	const bool was_on = !(i2c_read(bus, I2C_REGISTER, COMMAND) & STATUS_IS_OFF);

	send_byte(bus, COMMAND, OFF);
	if (!was_on || !(i2c_read(bus, I2C_REGISTER, COMMAND) & STATUS_IS_OFF))
		return NOT_KNOWN_AS_PIXELS;
	i2c_write(bus, I2C_REGISTER, COMMAND, first_column, sizeof(first_column));
	send_byte(bus, DATA, PATTERN);
	i2c_write(bus, I2C_REGISTER, COMMAND, first_column, sizeof(first_column));
	i2c_read(bus, I2C_REGISTER, DATA);
	return i2c_read(bus, I2C_REGISTER, DATA) == PATTERN ? PIXELS_READABLE : PIXELS_UNREADABLE;
}

static bool passes(const struct board *board, const struct capabilities *display,
		   enum pixel_test test)
{
	return test == NOT_KNOWN_AS_PIXELS ||
	       (display->grid.height &&
		(strcmp(board->controller, "sh1106") == 0) == (test == PIXELS_READABLE));
}

/* Only the controllers at 0x3c have pins that change their address. */
static bool can_be_at(unsigned usual, unsigned address)
{
	return usual == address || (usual == 0x3c && address != I2C_UNREADABLE_ADDRESS);
}

static void nominate(struct module_list *list, const struct board *board,
		     const struct capabilities *display)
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
	const enum pixel_test test = test_for_pixels(bus);
	const struct board *board;
	struct settings settings;

	for (size_t i = 0; (board = board_at(i)) && list->count < MODULES_MAX; i++) {
		const struct bus_settings *usual = &settings.hardware.bus;

		if (board->type != BUS_I2C ||
		    !trial_settings(&(struct trial){ .candidate.board = board }, &settings) ||
		    !can_be_at(usual->address, bus->settings->address))
			continue;

		const struct capabilities display = driver_capabilities(&settings.hardware);

		if (!passes(board, &display, test))
			continue;

		const bool has_light = usual->light_chip && i2c_answers(bus, usual->light_address);

		list->boards[list->count++] = board;
		if (has_light || test != NOT_KNOWN_AS_PIXELS)
			nominate(list, board, &display);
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
			 "write "
			 "\"board = NAME\" under [bus] yourself.");
	return *board;
}
