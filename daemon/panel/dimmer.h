/* A light that Linux dims, through its folder in sysfs: a PWM channel, a backlight or an LED. */
#pragma once

#include "common/message.h"

#include <stdbool.h>

struct dimmer {
	const char *folder;
	bool active_low, is_pwm;
	int fd; /* of the level; -1 while it is closed */
	unsigned long level_max;
};

/* Borrows the setting, which is the folder, after a ! if the light is active low. */
void dimmer_init(struct dimmer *dimmer, const char *setting);
void dimmer_close(struct dimmer *dimmer);
/* If both have the same folder, move what the old one has open to the new, closed one. */
void dimmer_take_over(struct dimmer *dimmer, struct dimmer *old);

/* These return false with the cause and the cure in problem. Opening leaves the level as it is. */
bool dimmer_open(struct dimmer *dimmer, struct message *problem);
bool dimmer_set(struct dimmer *dimmer, unsigned percent, struct message *problem);

/* The PWM level out of level_max that looks like this percentage. It is 0 only for 0. */
unsigned long dimmer_pwm_level(unsigned percent, unsigned long level_max);
