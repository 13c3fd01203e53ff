/* What the readers of an LCDd.conf share. Values are read as leniently as LCDd reads them. */
#pragma once

#include "config/draft.h"
#include "config/hardware.h"

struct lcdd_section {
	struct draft *draft;
	const struct document *document;
	const char *name;
};

/* Returns the first entry with this name, or NULL if there is none or it has no value. */
const struct entry *lcdd_find(const struct lcdd_section *section, const char *setting);

/* Returns whether any repetition of the setting has this word in its value. */
bool lcdd_lists(const struct lcdd_section *section, const char *setting, const char *word);
/* Reads a whole number in C's notation, so a leading 0 means octal. */
bool lcdd_read_number(const char *text, long *number);

/* In the next three functions, a bad value gets a warning and leaves the default in force. */
void lcdd_warn_ignored(const struct lcdd_section *section, const struct entry *entry,
		       const char *expected);
bool lcdd_switch(const struct lcdd_section *section, const char *setting, bool fallback);

/* A number beyond the bounds becomes the nearer bound. */
unsigned lcdd_number(const struct lcdd_section *section, const char *setting, unsigned fallback,
		     unsigned least, unsigned most);

/* Warns of a setting that LCDd obeys and glyphd does not, unless it is absent, 0 or no. */
void lcdd_warn_if_used(const struct lcdd_section *section, const char *setting, const char *reason);

/* Sets one of glyphd's settings. If entry is not NULL, messages name it as the cause. */
void lcdd_set(struct draft *draft, const char *name, const char *text, const struct entry *entry);

/* Copies the value of LCDd's setting, if the file has it, to glyphd's setting with this name. */
void lcdd_copy(const struct lcdd_section *section, const char *setting, const char *name);

enum { LEVEL_FULL = 1000 };

/* These read Contrast, and Brightness with OffBrightness. The defaults are out of LEVEL_FULL. */
void lcdd_read_contrast(const struct lcdd_section *section, unsigned fallback);
void lcdd_read_brightness(const struct lcdd_section *section, unsigned on, unsigned off);

#define CONNECTIONS                                                                                \
	"i2c, raspberrypi, gpio, ugpio, gpiod, piplate, pifacecad, spi, lcd2usb, ezio and "        \
	"lcdserializer"
#define DRIVERS                                                                                    \
	"hd44780 (with the connection types " CONNECTIONS "), MtxOrb, SureElec, CFontzPacket "     \
	"and virtual, and linux_input for keys"

/* Reads the controller, its ROM, its size and its levels from an [hd44780] section. */
void lcdd_read_display(const struct lcdd_section *driver);

/* These are LCDd's defaults in [hd44780], out of LEVEL_FULL. */
enum { USUAL_CONTRAST = 800, USUAL_BRIGHTNESS = 800, USUAL_OFF_BRIGHTNESS = 300 };

/* Each reads a driver's display, bus and wiring. chosen_at is where the driver was named. */
typedef void lcdd_driver_fn(const struct lcdd_section *driver, struct origin chosen_at);
lcdd_driver_fn lcdd_read_hd44780, lcdd_read_mtxorb, lcdd_read_sureelec, lcdd_read_cfontzpacket;

/* Reads Device, with this default, and Speed. */
void lcdd_read_port(const struct lcdd_section *driver, const char *usual_device);

/* One HD44780 holds 80 characters. */
static inline bool lcdd_has_two_controllers(const struct draft *draft)
{
	return draft->settings.hardware.display.cols * draft->settings.hardware.display.rows > 80;
}

/*
 * Sets the pin's chip and number from a system-wide GPIO number. gpio_class is NULL, or a folder to
 * read in place of /sys/class/gpio. Returns false if no chip that can be named has the number.
 */
bool gpio_number_resolve(const char *gpio_class, unsigned number, struct pin *pin);
