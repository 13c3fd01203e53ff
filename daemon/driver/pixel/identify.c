/* For --setup. To a character controller, the commands that are sent here are only addresses. */
#include "driver/pixel/identify.h"

#include "bus/i2c.h"
#include "driver/pixel/chips.h"

enum { LAST_ADDRESS = 0x3d, PATTERN = 0x5a };

static bool is_off_after(struct bus *bus, uint8_t command)
{
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, &command, 1);
	return i2c_read(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS) & STATUS_IS_OFF;
}

static bool can_read_ram(struct bus *bus)
{
	static const uint8_t first_column[] = { SET_PAGE, SET_COLUMN_LOW, SET_COLUMN_HIGH };

	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, first_column, sizeof(first_column));
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_DATA, &(const uint8_t){ PATTERN }, 1);
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, first_column, sizeof(first_column));
	/* The first byte that is read is a dummy. */
	i2c_read(bus, I2C_REGISTER, I2C_CONTROL_DATA);
	return i2c_read(bus, I2C_REGISTER, I2C_CONTROL_DATA) == PATTERN;
}

unsigned pixel_identify(struct bus *bus)
{
	unsigned controllers = 0;

	if (bus->settings->address > LAST_ADDRESS)
		return 0;
	bus->error = 0;

	const bool stayed_off = is_off_after(bus, DISPLAY_ON);

	if (!is_off_after(bus, DISPLAY_OFF) || stayed_off)
		return 0;

	const bool has_readable_ram = can_read_ram(bus);

	for (unsigned chip = 0; chip < PIXEL_CHIP_COUNT; chip++)
		if (pixel_chips[chip].has_readable_ram == has_readable_ram)
			controllers |= 1U << chip;
	return controllers;
}
