/* The GPIO lines beside a controller's own I2C or SPI interface: dc, reset, lights and keys. */
#pragma once

#include "bus/ops.h"

/* The state of such a bus. */
struct side_lines {
	struct bus bus;
	struct bus_settings settings;
	struct bus *gpio; /* NULL if no line has been wired */
};

void side_lines_open(struct bus *bus);

/* As in struct bus_ops. Resetting also pulses the reset pin. */
void side_lines_close(struct bus *bus);
void side_lines_take_chips(struct bus *bus, struct bus *old);
void side_lines_reset(struct bus *bus);
int64_t side_lines_drive(struct bus *bus, pin_set levels, int64_t not_before_ns);
uint32_t side_lines_read_keys(struct bus *bus);
int side_lines_key_fd(const struct bus *bus, size_t key);

#define SIDE_LINES_OPS                                                                             \
	.size = sizeof(struct side_lines), .close = side_lines_close,                              \
	.take_chips = side_lines_take_chips, .reset = side_lines_reset,                            \
	.pins.drive = side_lines_drive, .read_keys = side_lines_read_keys,                         \
	.key_fd = side_lines_key_fd
