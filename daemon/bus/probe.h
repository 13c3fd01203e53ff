#pragma once

#include "config/hardware.h"

#include <stdio.h>

/* List the GPIO chips and the backpacks on the configured I2C bus, and check its wiring. */
bool bus_probe(const struct bus_settings *settings, FILE *out);
