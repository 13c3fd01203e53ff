#include "config/hardware.h"

#include "common/util.h"

speed_t hardware_baud_code(uint32_t baud)
{
	static const struct {
		uint32_t baud;
		speed_t code;
	} speeds[] = {
		{ 1200, B1200 },   { 2400, B2400 },   { 4800, B4800 },	 { 9600, B9600 },
		{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 }
	};

	for (size_t i = 0; i < COUNT_OF(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].code;
	return B0;
}

bool hardware_has_brightness(const struct hardware_settings *hardware)
{
	return hardware->display.has_brightness || *hardware->display.dimmer ||
	       hardware->bus.light_chip;
}

bool hardware_has_contrast(const struct hardware_settings *hardware)
{
	return hardware->display.has_contrast;
}
