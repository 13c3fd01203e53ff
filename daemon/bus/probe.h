/* glyphd --probe, which lists the hardware and checks the configured wiring. */
#pragma once

#include "config/hardware.h"

#include <stdio.h>

/* Prints the GPIO chips and the displays on the configured I2C bus. Returns false on a problem. */
bool bus_probe(const struct bus_settings *settings, FILE *out);
