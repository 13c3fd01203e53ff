/* The module and its wiring, as checked and completed by the configuration. Plain data. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum controller_id {
	CONTROLLER_HD44780,
	CONTROLLER_ST7066,
	CONTROLLER_KS0066,
	CONTROLLER_SPLC780,
	CONTROLLER_WS0010,
	CONTROLLER_COUNT
};

enum rom_id { ROM_A00, ROM_A02, ROM_0B, ROM_0T, ROM_FT00, ROM_FT01, ROM_FT10, ROM_FT11, ROM_COUNT };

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
	PIN_COUNT
};

/* The spellings of the configuration file. */
extern const char *const controller_names[CONTROLLER_COUNT];
extern const char *const rom_names[ROM_COUNT];
extern const char *const bus_names[BUS_COUNT];
extern const char *const pin_names[PIN_COUNT];

enum { NAME_SIZE = 48, PATH_SIZE = 256, KEYS_MAX = 16 };

/* The header's GPIO chip on the Pi 5, the Pi 4, and all earlier ones. */
#define PI_5_CHIP "pinctrl-rp1"
#define PI_CHIPS PI_5_CHIP ",pinctrl-bcm2711,pinctrl-bcm2835"

struct pin {
	bool wired;
	bool active_low;      /* only lights and keys can be */
	unsigned number;      /* a GPIO offset, or an expander's bit with port B at 8-15 */
	char line[NAME_SIZE]; /* GPIO only: if not empty, the line's name, in place of number */
	char chip[NAME_SIZE]; /* GPIO only: if not empty, its chip, in place of the bus's device */
};

struct key_wiring {
	char name[NAME_SIZE];
	struct pin pin;
};

struct display_settings {
	enum controller_id controller;
	enum rom_id rom;
	unsigned cols, rows;
	bool split;	/* a 16x1 that is addressed as 8x2 */
	bool tall_font; /* 5x10 */
	bool graphic;
	unsigned oscillator_khz; /* 180 by default. On a WS0010, waits grow by 180 / this */
	unsigned byte_wait_us;	 /* WS0010 only */
	unsigned heal_ms;	 /* 0: off */
};

struct bus_settings {
	enum bus_type type;
	/* For GPIO, a comma-separated list of paths, names or labels: the first that exists. */
	char device[PATH_SIZE];
	unsigned address;	  /* I2C, or the MCP23S17's three address pins */
	bool address_was_decimal; /* so it may have been copied from i2cdetect, which shows hex */
	uint32_t speed_hz;	  /* 0: not given */
	bool read;	 /* the module may be read: rw is wired, and on GPIO the user said so */
	bool continuous; /* the WS0010's continuous serial write */
	struct pin pins[PIN_COUNT];
	struct key_wiring keys[KEYS_MAX];
	size_t key_count;
};

/* Unused bytes are zero, so memcmp tells whether a reload changed the hardware. */
struct hardware_settings {
	struct display_settings display;
	struct bus_settings bus;
};
