/* What the readers of an LCDd.conf share. Values are read as leniently as LCDd reads them. */
#pragma once

#include "config/draft.h"
#include "config/hardware.h"

struct lcdd_section {
	struct draft *draft;
	const struct document *document;
	const char *name;
};

/* The first of repeated keys. NULL if it is absent or has no value. */
const struct entry *lcdd_find(const struct lcdd_section *section, const char *setting);

/* Whether any repetition of the key has this word in its value. */
bool lcdd_lists(const struct lcdd_section *section, const char *setting, const char *word);
/* A whole number in C's notation, so a leading 0 means octal. */
bool lcdd_read_number(const char *text, long *number);

/* In the following, a bad value gets a warning and leaves the default in force. */
void lcdd_warn_ignored(const struct lcdd_section *section, const struct entry *entry,
		       const char *expected);
bool lcdd_switch(const struct lcdd_section *section, const char *setting, bool fallback);

/* A number beyond the bounds becomes the nearer bound. */
unsigned lcdd_number(const struct lcdd_section *section, const char *setting, unsigned fallback,
		     unsigned least, unsigned most);

/* For a key that LCDd obeys and glyphd does not: warn, unless it is absent, 0 or no. */
void lcdd_warn_if_used(const struct lcdd_section *section, const char *setting, const char *reason);

/* Set one of glyphd's keys. If an entry is the reason, messages name it. */
void lcdd_set(struct draft *draft, const char *name, const char *text, const struct entry *entry);

/* Set one of glyphd's keys to the value of one of LCDd's, if that is there. */
void lcdd_copy(const struct lcdd_section *section, const char *setting, const char *name);

enum { LEVEL_FULL = 1000 };

/* Contrast; and Brightness and OffBrightness. Their defaults are parts of LEVEL_FULL. */
void lcdd_read_contrast(const struct lcdd_section *section, unsigned fallback);
void lcdd_read_brightness(const struct lcdd_section *section, unsigned on, unsigned off);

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

/* One HD44780 holds 80 characters. */
static inline bool lcdd_has_two_controllers(const struct draft *draft)
{
	return draft->settings.hardware.display.cols * draft->settings.hardware.display.rows > 80;
}

/*
 * Set the pin's chip and number from a system-wide number. gpio_class is NULL, or a folder to
 * read in place of /sys/class/gpio. False if no chip that can be named has that number.
 */
bool gpio_number_resolve(const char *gpio_class, unsigned number, struct pin *pin);
