#include "config/hardware.h"

bool hardware_has_brightness(const struct hardware_settings *hardware)
{
	return hardware->display.has_brightness || *hardware->display.dimmer ||
	       hardware->bus.light_chip;
}

bool hardware_has_contrast(const struct hardware_settings *hardware)
{
	return hardware->display.has_contrast;
}
