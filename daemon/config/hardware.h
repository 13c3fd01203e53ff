/* The module and its wiring, as checked and completed by the configuration. Plain data. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <termios.h>

enum bus_type {
	BUS_VIRTUAL,
	BUS_GPIO,
	BUS_GPIO_8080,
	BUS_GPIO_SERIAL,
	BUS_SPI,
	BUS_PCF8574,
	BUS_MCP23008,
	BUS_MCP23017,
	BUS_MCP23S17,
	BUS_74HC595,
	BUS_I2C,
	BUS_SERIAL,
	BUS_EZIO,
	BUS_LCDSERIALIZER,
	BUS_LCD2USB,
	BUS_COUNT
};

enum pin_role {
	PIN_D0,
	PIN_D1,
	PIN_D2,
	PIN_D3,
	PIN_D4,
	PIN_D5,
	PIN_D6,
	PIN_D7,
	PIN_RS,
	PIN_RW,
	PIN_E,
	PIN_E2,
	PIN_BACKLIGHT,
	PIN_RED,
	PIN_GREEN,
	PIN_BLUE,
	PIN_CS,
	PIN_SCL,
	PIN_SDI,
	PIN_DC,
	PIN_RESET,
	PIN_COUNT
};

/* The spellings of the configuration file. */
extern const char *const bus_names[BUS_COUNT];
extern const char *const pin_names[PIN_COUNT];

enum { NAME_SIZE = 48, PATH_SIZE = 256, KEYS_MAX = 25, DRIVER_OPTIONS_MAX = 16 };

/* The header's GPIO chip on the Pi 5, the Pi 4, and all earlier ones. */
#define PI_5_CHIP "pinctrl-rp1"
#define PI_CHIPS PI_5_CHIP ",pinctrl-bcm2711,pinctrl-bcm2835"
#define DEFAULT_GPIO_CHIPS PI_CHIPS ",/dev/gpiochip0"
#define DEFAULT_I2C_DEVICE "/dev/i2c-1"
#define ANY_USB_PORT "auto"

struct pin {
	bool wired;
	bool active_low; /* only lights and keys can be */
	/* A GPIO offset, an expander's bit with port B at 8-15, or a key's number. */
	unsigned number;
	/* If not empty, a GPIO line's name or a key's letter, in place of number. */
	char line[NAME_SIZE];
	char chip[NAME_SIZE]; /* GPIO only: if not empty, its chip, in place of the bus's device */
};

struct key_wiring {
	char name[NAME_SIZE];
	struct pin pin;
};

struct display_settings {
	const struct family *family;
	unsigned controller; /* its number within the family */
	unsigned cols, rows;
	unsigned heal_ms;		      /* 0: off */
	unsigned options[DRIVER_OPTIONS_MAX]; /* the values of the family's own keys */
	bool has_brightness, has_contrast;    /* in the controller; the family sets these */
	char dimmer[PATH_SIZE]; /* a folder in sysfs, after a ! if it is active low; or empty */
};

/* How a controller's own SPI interface takes a byte. */
enum spi_framing {
	FRAMING_TEN_BITS,     /* RS, R/W and the byte */
	FRAMING_DC_PIN,	      /* the byte, with RS on a pin of its own */
	FRAMING_START_BYTE,   /* a byte that holds RS, then the byte */
	FRAMING_START_HALVES, /* likewise, then each half in a byte, lowest bit first */
};

struct bus_settings {
	enum bus_type type;
	/* For GPIO, a comma-separated list of paths, names or labels: the first that exists. */
	char device[PATH_SIZE];
	unsigned address;	  /* I2C, or the MCP23S17's three address pins */
	bool address_was_decimal; /* so it may have been copied from i2cdetect, which shows hex */
	uint32_t speed_hz;	  /* or baud; 0: not given */
	unsigned pause_ms;	  /* around each instruction to an EZIO */
	bool batches;		  /* an LCD2USB takes up to four bytes at a time */
	bool read;	 /* the module may be read: rw is wired, and on GPIO the user said so */
	bool continuous; /* the WS0010's continuous serial write */
	/* The family sets these three, for the controller's own interface. */
	uint32_t spi_top_hz;
	enum spi_framing framing;
	bool short_messages; /* on I2C: at most 20 values, and nothing after data */
	unsigned light_chip; /* an index of light_chips; 0: none */
	unsigned light_address;
	struct pin pins[PIN_COUNT];
	struct key_wiring keys[KEYS_MAX];
	size_t key_count;
};

/* Unused bytes are zero, so memcmp tells whether a reload changed the hardware. */
struct hardware_settings {
	struct display_settings display;
	struct bus_settings bus;
};

/* B0 if serial ports have no such speed. */
speed_t hardware_baud_code(uint32_t baud);

bool hardware_has_brightness(const struct hardware_settings *hardware);
bool hardware_has_contrast(const struct hardware_settings *hardware);
