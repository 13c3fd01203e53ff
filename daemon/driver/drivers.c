/* The one table of drivers. */
#include "driver/drivers.h"

extern const struct driver_ops hd44780_driver, pixel_driver, serial_driver;

const struct family *const drivers_families[] = { &hd44780_driver.family, &pixel_driver.family,
						  &serial_driver.family, NULL };
