#include "setup/identify.h"

#include "bus/backpack.h"
#include "setup/ask.h"
#include "setup/modules.h"

/* An MCP23008's registers, which an MCP23017 has for port A while IOCON.BANK is set. */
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
	const size_t count = backpack_find(bus, matches);

	ask_tell("The chip is a PCF8574.");
	/* The boards that failed the test come last, and are only tried by asking. */
	for (size_t i = 0; i < BACKPACK_MAPS; i++) {
		const struct board *board = board_named(matches[i].board);
		const bool is_active_low = board->pins[PIN_BACKLIGHT].active_low;

		candidates[i] = (struct candidate){ board,
						    .inverts_light = is_active_low !=
								     matches[i].light_is_active_low,
						    .never_reads = i >= count };
	}
	return count ? BACKPACK_MAPS : 0;
}

static size_t list_mcp_boards(struct bus *bus, struct candidate *candidates)
{
	const bool has_two_ports = !probe_mcp23008(bus);

	ask_tell("The chip is an %s.", has_two_ports ? "MCP23017" : "MCP23008");
	candidates[0] = (struct candidate){ .board = board_named(has_two_ports ? "piplate"
									       : "adafruit-i2c") };
	if (has_two_ports)
		return 1;
	/*
	 * On other boards a pin is pulled low. A wrong guess there could set two outputs against
	 * each other.
	 */
	write_register(bus, IPOL, 0);
	write_register(bus, GPPU, ALL_BUT_LIGHT);
	return (i2c_read(bus, I2C_REGISTER, GPIO) & ALL_BUT_LIGHT) == ALL_BUT_LIGHT;
}

static size_t list_unreadable_boards(struct candidate *candidates)
{
	static const char *const names[] = { "ywrobot", "lcm1602", "mjkdz", "electrofun" };

	for (size_t i = 0; i < COUNT_OF(names); i++)
		candidates[i] = (struct candidate){ board_named(names[i]), .never_reads = true };
	return COUNT_OF(names);
}

/* No test tells these controllers apart, and some refuse even to be read. */
static size_t list_modules(struct bus *bus, const char *size, struct candidate *candidates)
{
	const struct board *board;

	if (!modules_choose(bus, size, &board))
		return 0;
	candidates[0] = (struct candidate){ .board = board };
	return board ? 1 : list_unreadable_boards(candidates);
}

size_t identify_candidates(const struct trial *trial, struct candidate candidates[CANDIDATES_MAX])
{
	const struct bus_settings *location = &trial->location;
	struct bus bus = { .settings = location, .fd = -1, .is_probing = true };

	i2c_open(&bus);

	const bool is_open = !bus.error;
	const bool is_pcf8574 = location->address != I2C_UNREADABLE_ADDRESS && probe_pcf8574(&bus);

	if (!is_pcf8574 && i2c_may_be_controller(location->address) && is_open) {
		const size_t count = list_modules(&bus, trial->size.text, candidates);

		device_close(&bus);
		return count;
	}

	const bool may_be_mcp = (location->address | 0x07) == 0x27;
	const size_t count = is_pcf8574			? list_pcf8574_boards(&bus, candidates)
			     : may_be_mcp && !bus.error ? list_mcp_boards(&bus, candidates)
							: 0;

	device_close(&bus);
	if (bus.error)
		ask_tell("Problem: %s.", bus.problem);
	else if (!count)
		ask_tell("It is no board that glyphd knows. If it is a display, name its chip in "
			 "[bus] and its pins in [pins]: see glyphd.conf(5).");
	return bus.error ? 0 : count;
}
