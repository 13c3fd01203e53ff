#pragma once

#include "bus/bus.h"

/* As in struct driver_ops. */
unsigned pixel_identify(struct bus *bus);
