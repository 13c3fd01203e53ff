/*
 * The lights that are not on the module's own bus: a light chip on I2C, and a dimmer. A dimmer is a
 * PWM channel, a backlight or an LED that Linux dims through a folder in sysfs. A light that fails
 * is reported and tried again, while the display goes on.
 */
#pragma once

#include "bus/ops.h"

struct dimmer {
	const char *folder;
	bool active_low, is_pwm;
	int fd; /* of duty_cycle or brightness; -1 while it is closed */
	unsigned long level_max;
};

struct lights {
	const struct hardware_settings *settings;
	struct dimmer dimmer;
	struct bus_settings chip_settings;
	struct bus chip;
	bool chip_was_reset;
	struct levels levels; /* as last wanted */
	unsigned failures;    /* in a row */
	int64_t due_ns;	      /* when lights_update() is next needed, even with no change */
};

/* Initializes zeroed memory, and touches no hardware. */
void lights_init(struct lights *lights, const struct hardware_settings *settings);
/* Tries to open the devices, taking over any that the old lights have open. old may be NULL. */
void lights_open(struct lights *lights, struct lights *old);
void lights_finish(struct lights *lights);

/* Sends the levels if they have changed, and all of the chip's settings when a repair is due. */
void lights_update(struct lights *lights, struct levels levels);
