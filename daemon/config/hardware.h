/* The module and its wiring, as checked and completed by the configuration. Plain data. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <termios.h>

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

/* Bit n stands for the module's pin n, an enum pin_role. */
typedef uint32_t pin_set;

#define PIN_BIT(role) ((pin_set)1 << (role))
#define DATA_PINS ((pin_set)0xff)
#define LOW_DATA_PINS ((pin_set)0x0f)
#define ENABLE_PINS (PIN_BIT(PIN_E) | PIN_BIT(PIN_E2))
#define LIGHT_PINS                                                                                 \
	(PIN_BIT(PIN_BACKLIGHT) | PIN_BIT(PIN_RED) | PIN_BIT(PIN_GREEN) | PIN_BIT(PIN_BLUE))

/* These are the pins' names in a glyphd.conf. */
extern const char *const pin_names[PIN_COUNT];

enum {
	NAME_SIZE = 48,
	PATH_SIZE = 256,
	KEYS_MAX = 25,
	FAMILY_OPTIONS_SIZE = 96 + PATH_SIZE,
	USUAL_KEYS_MAX = 6
};

/* These are the labels of the header's GPIO chip on the Pi 5, the Pi 4, and all earlier Pis. */
#define PI_5_CHIP "pinctrl-rp1"
#define PI_CHIPS PI_5_CHIP ",pinctrl-bcm2711,pinctrl-bcm2835"
#define DEFAULT_GPIO_CHIPS PI_CHIPS ",/dev/gpiochip0"
#define DEFAULT_I2C_DEVICE "/dev/i2c-1"
#define ANY_USB_PORT "auto"

/* A controller, a type of bus or a board gives these defaults. A member that is 0 gives none. */
struct defaults {
	unsigned cols, rows, contrast, brightness, heal_ms;
	unsigned address, speed_hz, pause_ms, light_chip;
	bool batches;
};

/* A display's or an adapter's firmware reports these keys by number. */
struct numbered_keys {
	unsigned first;
	const char *names[USUAL_KEYS_MAX + 1]; /* the keys' usual names, and a NULL */
};

/* A link is the kind of kernel device through which a bus is reached. */
enum link { LINK_NONE, LINK_GPIO, LINK_I2C, LINK_SPI, LINK_SERIAL, LINK_USB };

/* An interface is a way for a controller to take bytes. It may have several; a bus has one. */
enum interface {
	INTERFACE_6800 = 1 << 0, /* the HD44780's parallel one */
	INTERFACE_8080 = 1 << 1,
	INTERFACE_THREE_WIRE = 1 << 2,
	INTERFACE_SPI = 1 << 3,
	INTERFACE_I2C = 1 << 4,
	INTERFACE_UART = 1 << 5,
};

/* A type of bus. The rows are in bus/types.c, and the configuration is handed them. */
struct bus_type {
	const char *name, *other_name;
	const struct bus_ops *ops;
	enum link link;
	enum interface interface; /* 0 on the virtual bus, which takes any controller */
	bool is_direct;		  /* the controller itself is on the link, with no adapter */
	/* Only a bus without a default controller has this: it ends the error that asks for one. */
	const char *adapter_advice;

	pin_set needed, allowed;
	pin_set low_strobes;   /* strobes that are active low */
	unsigned bits;	       /* of an expander; without one, the pins are GPIO lines */
	uint32_t top_speed_hz; /* 0: it has no clock to set */
	bool has_inputs, has_address_pins;
	bool has_levels, has_second_enable; /* in the firmware of an adapter */

	const char *usual_board; /* the board whose wiring applies if none is given */
	struct numbered_keys keys;
	struct defaults defaults;
};

/* These name the rows that boards, an LCDd.conf or --setup refer to. Other rows need no name. */
enum bus_id {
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
};

struct pin {
	bool wired;
	bool active_low; /* only lights and keys can be */
	/* This is a GPIO offset, an expander's bit with port B at 8-15, or a key's number. */
	unsigned number;
	/* If this is not empty, it is a GPIO line's name or a key's letter, and replaces number. */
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
	unsigned heal_ms; /* 0: off */
	/* This is room for the family's struct of options, whose type only its driver knows. */
	_Alignas(void *) unsigned char options[FAMILY_OPTIONS_SIZE];
	bool has_brightness, has_contrast; /* in the controller, or in its adapter */
	char dimmer[PATH_SIZE]; /* a folder in sysfs, after a ! if it is active low; or empty */
};

/* A framing says how a controller's own SPI interface takes a byte. */
enum spi_framing {
	FRAMING_TEN_BITS,     /* RS, R/W and the byte */
	FRAMING_DC_PIN,	      /* the byte, with RS on a pin of its own */
	FRAMING_START_BYTE,   /* a byte that holds RS, then the byte */
	FRAMING_START_HALVES, /* likewise, then each half in a byte, lowest bit first */
};

struct bus_settings {
	const struct bus_type *type;
	/* For GPIO, this is a list of paths, names or labels. The first that exists is used. */
	char device[PATH_SIZE];
	unsigned address;	  /* I2C, or the MCP23S17's three address pins */
	bool address_was_decimal; /* a decimal address may be miscopied from i2cdetect's hex */
	uint32_t speed_hz;	  /* or baud; 0: not given */
	unsigned pause_ms;	  /* around each instruction to an EZIO */
	bool batches;		  /* an LCD2USB takes up to four bytes at a time */
	bool read;	 /* the module may be read: rw is wired, and on GPIO the user said so */
	bool continuous; /* the WS0010's continuous serial write */
	/* These two are copied from the controller's traits. */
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

static inline bool bus_is_virtual(const struct bus_settings *bus)
{
	return bus->type->link == LINK_NONE;
}

/* Returns termios's code for a baud rate, or B0 if there is none. */
speed_t hardware_baud_code(uint32_t baud);

bool hardware_has_brightness(const struct hardware_settings *hardware);
bool hardware_has_contrast(const struct hardware_settings *hardware);
