/* Finding the bus and the address of a display, without writing to any chip. */
#pragma once

#include "config/hardware.h"

/*
 * Fill in the device and the address, where the user has not. True only if the user named or
 * confirmed the result, and it answers; else it has told them why not.
 */
bool scan_locate(struct bus_settings *location);
