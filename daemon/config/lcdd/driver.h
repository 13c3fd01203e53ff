/* The drivers' sections of an LCDd.conf. */
#pragma once

#include "config/lcdd/section.h"

#define CONNECTIONS                                                                                \
	"i2c, raspberrypi, gpio, ugpio, gpiod, piplate, pifacecad, spi, lcd2usb, ezio and "        \
	"lcdserializer"
#define DRIVERS                                                                                    \
	"hd44780 (with the connection types " CONNECTIONS "), MtxOrb, SureElec, CFontzPacket "     \
	"and virtual, and linux_input for keys"

/* The controller, its ROM and the glass. */
void lcdd_read_display(const struct lcdd_section *driver);

/* The [hd44780] section's defaults, of LEVEL_FULL. */
enum { USUAL_CONTRAST = 800, USUAL_BRIGHTNESS = 800, USUAL_OFF_BRIGHTNESS = 300 };

/* The display, and the bus with its wiring. chosen_at is what named the driver. */
typedef void lcdd_driver_fn(const struct lcdd_section *driver, struct origin chosen_at);
lcdd_driver_fn lcdd_read_hd44780, lcdd_read_mtxorb, lcdd_read_sureelec, lcdd_read_cfontzpacket;

/* Device, with this default, and Speed. */
void lcdd_read_port(const struct lcdd_section *driver, const char *usual_device);

/* The [linux_input] section, under whatever name. */
void lcdd_read_input(const struct lcdd_section *driver);

/* One HD44780 holds 80 characters. */
static inline bool lcdd_has_two_controllers(const struct draft *draft)
{
	return draft->settings.hardware.display.cols * draft->settings.hardware.display.rows > 80;
}
