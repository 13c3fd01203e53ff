#pragma once

#include "config/hardware.h"

/* For --test-pattern: put the picture on the module and explain it. False if it did not get there.
 */
bool test_pattern_run(const struct hardware_settings *hardware);
