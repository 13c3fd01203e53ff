/* The old system-wide GPIO numbers, which only sysfs still knows. */
#pragma once

#include "config/hardware.h"

/*
 * Set the pin's chip and number from a system-wide number. gpio_class is NULL, or a folder to
 * read in place of /sys/class/gpio. False if no chip that can be named has that number.
 */
bool gpio_number_resolve(const char *gpio_class, unsigned number, struct pin *pin);
