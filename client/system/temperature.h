#pragma once

#include "common/message.h"

/*
 * The file with the temperature of the thermal zone or hwmon chip of this name, or with an empty
 * name of the processor. Empty if there is none.
 */
struct message temperature_find_sensor(const char *name);
