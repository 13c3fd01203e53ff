/* The [hd44780] section of an LCDd.conf. */
#pragma once

#include "config/lcdd/section.h"

#define CONNECTIONS "i2c, raspberrypi, gpio, ugpio, gpiod, piplate, pifacecad and spi"
#define DRIVERS                                                                                    \
	"hd44780 (with the connection types " CONNECTIONS ") and virtual, and linux_input for "    \
	"keys"

/* The controller, its ROM and the glass. */
void lcdd_read_display(const struct lcdd_section *driver);

enum { BRIGHTNESS_FULL = 1000 };

/* Brightness and OffBrightness, with these defaults. */
void lcdd_read_brightness(const struct lcdd_section *driver, unsigned on, unsigned off);

/* The display, and the bus with its wiring. chosen_at is what named the driver. */
void lcdd_read_driver(const struct lcdd_section *driver, struct origin chosen_at);

/* The [linux_input] section, under whatever name. */
void lcdd_read_input(const struct lcdd_section *driver);

/* One HD44780 holds 80 characters. */
static inline bool lcdd_has_two_controllers(const struct draft *draft)
{
	return draft->settings.hardware.display.cols * draft->settings.hardware.display.rows > 80;
}
