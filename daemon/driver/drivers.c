/* The one table of drivers. */
#include "driver/driver.h"

extern const struct family hd44780_family, pixel_family, serial_family;

const struct family *const drivers_families[] = { &hd44780_family, &pixel_family, &serial_family,
						  NULL };
