/*
 * Finds out what is at an I2C address that the user has confirmed: a module whose controller has
 * I2C of its own, or a backpack with a PCF8574 or an MCP.
 */
#include "setup/steps.h"

#include "bus/pcf8574.h"
#include "driver/driver.h"

#include <string.h>

enum { MODULES_MAX = 32 };

/* What suggests that the chip is a certain module, from the weakest to the strongest. */
enum evidence { EVIDENCE_NONE, EVIDENCE_TEST, EVIDENCE_TEST_AND_SIZE };

/* This lists every module that can have the address, the likeliest first. */
struct module_list {
	struct listed_module {
		const struct board *board;
		enum evidence evidence;
		bool has_light; /* its light chip answers */
	} modules[MODULES_MAX];
	size_t count;
};

/* Returns a bit for each controller of *family that the chip may be, or 0 if no driver knows it. */
static unsigned probe_controllers(struct bus *bus, const struct family **family)
{
	unsigned controllers = 0;

	for (size_t i = 0; !controllers && (*family = drivers_families[i]); i++)
		if ((*family)->driver->identify)
			controllers = (*family)->driver->identify(bus);
	return controllers;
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

/* Small glass matches only a --size in dots, because its size in letters fits larger glass too. */
static bool has_size_of(const struct trial *trial, const struct hardware_settings *hardware)
{
	const struct capabilities display = driver_capabilities(hardware);
	const struct message dots =
		message_format("%dx%d", display.grid.width, display.grid.height);
	const struct message letters = message_format("%ux%u", display.cols, display.rows);
	const bool is_small = display.grid.width && display.grid.width < PIXELS_WIDTH_MAX;

	if (trial->size_is_in_dots)
		return strcmp(trial->size.text, dots.text) == 0;
	return !is_small && strcmp(trial->size.text, letters.text) == 0;
}

static void probe_modules(struct bus *bus, const struct trial *trial, struct module_list *list)
{
	const struct family *family;
	const unsigned controllers = probe_controllers(bus, &family);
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
		struct listed_module module = { .board = board, .has_light = has_light };

		if (has_light ||
		    (display->family == family && controllers >> display->controller & 1))
			module.evidence = has_size_of(trial, &settings.hardware)
						  ? EVIDENCE_TEST_AND_SIZE
						  : EVIDENCE_TEST;
		insert(list, module);
	}
}

static void print_modules(const struct module_list *list)
{
	ask_tell(list->modules[0].evidence ? "It is probably one of these:"
					   : "It may be one of these, which no test tells apart:");
	for (size_t i = 0; i < list->count; i++) {
		const struct listed_module *module = &list->modules[i];

		if (i > 0 && list->modules[i - 1].evidence && !module->evidence)
			ask_tell("Less likely:");
		ask_tell("  %2zu  %-17s %s%s", i + 1, module->board->names[0],
			 module->board->description,
			 module->has_light ? " (its light chip answers)" : "");
	}
}

static size_t list_unreadable_boards(struct candidate *candidates)
{
	static const char *const names[] = { "ywrobot", "lcm1602", "mjkdz", "electrofun" };

	for (size_t i = 0; i < COUNT_OF(names); i++)
		candidates[i] = (struct candidate){ board_named(names[i]), .never_reads = true };
	return COUNT_OF(names);
}

/*
 * No test tells all these controllers apart, and some refuse even to be read, so the user chooses.
 * With no terminal, the tests and the size decide. Returns the number of candidates.
 */
static size_t choose_module(struct bus *bus, const struct trial *trial,
			    struct candidate *candidates)
{
	struct module_list list = { 0 };
	size_t index = 0;

	probe_modules(bus, trial, &list);
	print_modules(&list);
	if (ask_has_terminal()) {
		ask_tell("  %2zu  a backpack with a PCF8574A, soldered behind the display",
			 list.count + 1);
		if (!ask_which(list.count + 1, &index))
			return 0;
		if (index == list.count)
			return list_unreadable_boards(candidates);
	} else if (list.modules[0].evidence) {
		ask_tell("There is no terminal to ask which it is, so it is taken as %s. If it is "
			 "another, put that name after \"board =\" in the file.",
			 list.modules[0].board->names[0]);
	} else {
		ask_tell("There is no terminal to ask which it is. Run glyphd --setup in one, or "
			 "write \"board = NAME\" under [bus] yourself.");
		return 0;
	}
	candidates[0] = (struct candidate){ .board = list.modules[index].board };
	return 1;
}

/* These are an MCP23008's registers, which an MCP23017 has for port A while IOCON.BANK is set. */
enum { IODIR = 0x00, IPOL = 0x01, IOCON = 0x05, GPPU = 0x06, GPIO = 0x09, OLAT = 0x0a };
enum { IOCON_BANK = 0x80, ALL_BUT_LIGHT = 0x7f };

static void write_register(struct bus *bus, uint8_t reg, uint8_t value)
{
	i2c_write(bus, I2C_REGISTER, reg, &value, 1);
}

/* A PCF8574 takes the byte as its port's state, and an MCP as the number of a register to read. */
static uint8_t write_and_read(struct bus *bus, uint8_t byte)
{
	i2c_write(bus, I2C_PORT, 0, &byte, 1);
	return i2c_read(bus, I2C_PORT, 0);
}

/*
 * None of these bytes strobes a module. An MCP's first two registers may happen to hold 0 and 1, so
 * the last test changes the first, which only turns one pin into an input.
 */
static bool probe_pcf8574(struct bus *bus)
{
	write_and_read(bus, i2c_read(bus, I2C_PORT, 0) & (uint8_t)~backpack_strobe_bits());
	if (write_and_read(bus, 0x00) != 0x00 || write_and_read(bus, 0x01) != 0x01)
		return false;
	i2c_write(bus, I2C_PORT, 0, (const uint8_t[]){ IODIR, 0x01 }, 2);
	return write_and_read(bus, 0x00) == 0x00;
}

/*
 * Another program may have left anything in the registers, so the test first sets what it needs.
 * After the write to IOCON, an MCP23017 has BANK clear whether or not it had before. Then the
 * number of an MCP23008's OLAT is that of its IOCON, and only the MCP23008 returns what went to
 * GPIO.
 */
static bool probe_mcp23008(struct bus *bus)
{
	write_register(bus, IOCON, 0);
	write_register(bus, IODIR, UINT8_MAX);
	write_register(bus, GPIO, IOCON_BANK);
	return i2c_read(bus, I2C_REGISTER, OLAT) & IOCON_BANK;
}

static size_t list_pcf8574_boards(struct bus *bus, struct candidate *candidates)
{
	struct backpack_match matches[BACKPACK_MAPS];
	const size_t count = backpack_probe_boards(bus, matches);

	ask_tell("The chip is a PCF8574.");
	/* The boards that failed the test come last, and are only tried by asking. */
	for (size_t i = 0; i < BACKPACK_MAPS; i++) {
		const struct board *board = board_named(matches[i].board);

		candidates[i] = (struct candidate){ .board = board, .never_reads = i >= count };
		if (board->pins[PIN_BACKLIGHT].active_low != matches[i].light_is_active_low)
			candidate_invert_light(&candidates[i]);
	}
	return count ? BACKPACK_MAPS : 0;
}

static size_t list_mcp_boards(struct bus *bus, struct candidate *candidates)
{
	const bool has_two_ports = !probe_mcp23008(bus);
	const char *name = has_two_ports ? "piplate" : "adafruit-i2c";

	ask_tell("The chip is an %s.", has_two_ports ? "MCP23017" : "MCP23008");
	candidates[0] = (struct candidate){ .board = board_named(name) };
	if (has_two_ports)
		return 1;
	/*
	 * On Adafruit's backpack all these pins read high. On other boards one is pulled low, and a
	 * wrong guess there could set two outputs against each other.
	 */
	write_register(bus, IPOL, 0);
	write_register(bus, GPPU, ALL_BUT_LIGHT);
	return (i2c_read(bus, I2C_REGISTER, GPIO) & ALL_BUT_LIGHT) == ALL_BUT_LIGHT;
}

size_t identify_candidates(const struct trial *trial, struct candidate candidates[CANDIDATES_MAX])
{
	const struct bus_settings *location = &trial->location;
	struct bus bus = { .settings = location, .fd = -1, .is_probing = true };

	i2c_open(&bus);

	const bool is_open = !bus.error;
	const bool is_pcf8574 = location->address != I2C_UNREADABLE_ADDRESS && probe_pcf8574(&bus);
	const bool may_be_mcp = location->address >= 0x20 && location->address <= 0x27;
	size_t count = 0;

	if (!is_pcf8574 && i2c_may_be_controller(location->address) && is_open) {
		count = choose_module(&bus, trial, candidates);
		device_close(&bus);
		return count;
	}
	if (is_pcf8574)
		count = list_pcf8574_boards(&bus, candidates);
	else if (may_be_mcp && !bus.error)
		count = list_mcp_boards(&bus, candidates);
	device_close(&bus);
	if (bus.error)
		ask_tell("Problem: %s.", bus.problem);
	else if (!count)
		ask_tell(
			"It is not a board that glyphd knows. If it is a display, name its chip in "
			"[bus] and its pins in [pins]: see glyphd.conf(5).");
	return bus.error ? 0 : count;
}
