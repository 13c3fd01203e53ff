/* For --setup. To a character controller, the commands that are sent here are only addresses. */
#include "driver/pixel/identify.h"

#include "bus/i2c.h"
#include "driver/pixel/chips.h"

enum { LAST_ADDRESS = 0x3d, PATTERN = 0x5a };

/* What reading gives after each of the two control bytes. */
struct readings {
	uint8_t status, data;
};

static struct readings probe_after(struct bus *bus, uint8_t command)
{
	struct readings readings;

	/* Each has its own message, which gives a character controller the time that it needs. */
	for (size_t i = 0; i < PADDING_COMMANDS; i++)
		i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, &(const uint8_t){ NO_OPERATION },
			  1);
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, &command, 1);
	readings.status = i2c_read(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS);
	readings.data = i2c_read_after_dummy(bus, I2C_CONTROL_DATA);
	/* A chip may refuse either read, and still take commands. */
	bus->error = 0;
	return readings;
}

static bool probe_ram(struct bus *bus)
{
	static const uint8_t first_column[] = { SET_PAGE, SET_COLUMN_LOW, SET_COLUMN_HIGH };

	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, first_column, sizeof(first_column));
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_DATA, &(const uint8_t){ PATTERN }, 1);
	i2c_write(bus, I2C_REGISTER, I2C_CONTROL_COMMANDS, first_column, sizeof(first_column));
	return i2c_read_after_dummy(bus, I2C_CONTROL_DATA) == PATTERN;
}

unsigned pixel_identify(struct bus *bus)
{
	unsigned controllers = 0;

	if (bus->settings->address > LAST_ADDRESS)
		return 0;
	bus->error = 0;

	const struct readings on = probe_after(bus, DISPLAY_ON);
	const struct readings off = probe_after(bus, DISPLAY_OFF);

	if (on.status & STATUS_IS_OFF || !(off.status & STATUS_IS_OFF))
		return 0;

	/*
	 * A chip that gives its status in place of data is not written to. Another program may have
	 * left it scrolling, or in an addressing mode in which the test is not allowed.
	 */
	const bool gives_only_status = on.data == on.status && off.data == off.status;
	const bool has_readable_ram = !gives_only_status && probe_ram(bus);

	for (unsigned chip = 0; chip < PIXEL_CHIP_COUNT; chip++)
		if (pixel_chips[chip].has_readable_ram == has_readable_ram)
			controllers |= 1U << chip;
	return controllers;
}
