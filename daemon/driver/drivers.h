#pragma once

#include "driver/driver.h"

/* The family of each driver. The first is the default, and NULL ends the list. */
extern const struct family *const drivers_families[];
