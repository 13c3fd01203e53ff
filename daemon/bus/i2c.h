/* One chip on a Linux I2C adapter, which may speak only SMBus. Errors go to the bus. */
#pragma once

#include "bus/device.h"

/* Where the bytes of a write go. */
enum i2c_target {
	I2C_PORT,	   /* the chip has no registers */
	I2C_REGISTER,	   /* all to one register */
	I2C_REGISTER_PAIR, /* to an even register and the next, in turn */
};

enum { I2C_WRITE_MAX = 4096 };

/* It sets the bus's step to the time of a byte. */
void i2c_open(struct bus *bus);

/* Write up to I2C_WRITE_MAX bytes in as few messages as the adapter allows. */
void i2c_write(struct bus *bus, enum i2c_target target, uint8_t reg, const uint8_t *bytes,
	       size_t count);
uint8_t i2c_read(struct bus *bus, enum i2c_target target, uint8_t reg);

/* Print the backpack addresses that answer a read. Fails if the configured one does not. */
void i2c_list_backpacks(struct bus *bus, FILE *out);
