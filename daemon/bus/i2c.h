/* One chip on a Linux I2C adapter, which may speak only SMBus. Errors go to the bus. */
#pragma once

#include "bus/ops.h"

/* One of these control bytes begins a message to a controller with I2C of its own. */
enum { I2C_CONTROL_COMMANDS = 0x00, I2C_CONTROL_DATA = 0x40, I2C_CONTROL_ONE_VALUE = 0x80 };

/* A target says where in the chip the bytes of a write go. */
enum i2c_target {
	I2C_PORT,	   /* the chip has no registers */
	I2C_REGISTER,	   /* all to one register */
	I2C_REGISTER_PAIR, /* to an even register and the next, in turn */
};

enum { I2C_WRITE_MAX = 4096, I2C_ADDRESS_COUNT = 0x80 };
/* A Grove module at this address hangs, with the whole bus, once it is read. */
enum { I2C_UNREADABLE_ADDRESS = 0x3e };

/* Returns whether a display's controller with I2C of its own can have this address. */
static inline bool i2c_may_be_controller(unsigned address)
{
	return address >= 0x3c && address <= 0x3f;
}

/* Returns the time of a byte at the configured clock, else the device tree's, else assumed_hz. */
uint32_t i2c_byte_ns(const struct bus_settings *settings, uint32_t assumed_hz);

/* Opens the adapter, selects the address, and sets bus->step_ns to the time of a byte. */
void i2c_open(struct bus *bus);

/* Writes up to I2C_WRITE_MAX bytes in as few messages as the adapter allows. */
void i2c_write(struct bus *bus, enum i2c_target target, uint8_t reg, const uint8_t *bytes,
	       size_t count);
/* Writes one message of two bytes or more, cut short if the adapter needs. Returns its size. */
size_t i2c_write_message(struct bus *bus, const uint8_t *bytes, size_t count);

/* Returns whether a chip acknowledges an empty write, or false if the adapter cannot tell. */
bool i2c_probe_empty_write(struct bus *bus, unsigned address);

uint8_t i2c_read(struct bus *bus, enum i2c_target target, uint8_t reg);
/* Reads two bytes from a register, in one message if the adapter can, and returns the second. */
uint8_t i2c_read_after_dummy(struct bus *bus, uint8_t reg);

/*
 * Prints the addresses of displays that answer, and marks them in answers. It writes no data, and
 * at most a control byte to a configured controller. It records an error if the configured address
 * does not answer.
 */
void i2c_list_displays(struct bus *bus, FILE *out, bool answers[I2C_ADDRESS_COUNT]);

extern const char i2c_how_to_enable[];
