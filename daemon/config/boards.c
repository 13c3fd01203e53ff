#include "config/boards.h"

#include "common/spelling.h"

#include <string.h>

#define NIBBLE (ROLE(PIN_D4) | ROLE(PIN_D5) | ROLE(PIN_D6) | ROLE(PIN_D7))
#define LOW_NIBBLE (ROLE(PIN_D0) | ROLE(PIN_D1) | ROLE(PIN_D2) | ROLE(PIN_D3))
#define LIGHTS (ROLE(PIN_BACKLIGHT) | ROLE(PIN_RED) | ROLE(PIN_GREEN) | ROLE(PIN_BLUE))
#define SERIAL (ROLE(PIN_CS) | ROLE(PIN_SCL) | ROLE(PIN_SDI))
#define PARALLEL (NIBBLE | ROLE(PIN_RS) | ROLE(PIN_E))
#define NARROW_PORT (PARALLEL | ROLE(PIN_RW) | ROLE(PIN_E2) | LIGHTS)
#define WIDE_PORT (NARROW_PORT | LOW_NIBBLE)

enum { I2C_TOP_HZ = 3400000 };

const char *const bus_names[BUS_COUNT] = { "virtual",  "gpio",	  "gpio-8080", "gpio-serial",
					   "spi",      "pcf8574", "mcp23008",  "mcp23017",
					   "mcp23s17", "74hc595" };
const char *const pin_names[PIN_COUNT] = { "d0",    "d1",   "d2", "d3",	 "d4", "d5",	    "d6",
					   "d7",    "rs",   "rw", "e",	 "e2", "backlight", "red",
					   "green", "blue", "cs", "scl", "sdi" };

const struct bus_traits bus_traits[BUS_COUNT] = {
	[BUS_GPIO] = { LINK_GPIO, PARALLEL, WIDE_PORT, .has_inputs = true },
	[BUS_GPIO_8080] = { LINK_GPIO, PARALLEL | ROLE(PIN_RW), WIDE_PORT & ~ROLE(PIN_E2),
			    .has_inputs = true },
	[BUS_GPIO_SERIAL] = { LINK_GPIO, SERIAL, SERIAL | LIGHTS, .has_inputs = true },
	[BUS_SPI] = { LINK_SPI, .top_speed_hz = 3300000 },
	[BUS_PCF8574] = { LINK_I2C, PARALLEL, NARROW_PORT, .bits = 8, .address = 0x27,
			  .top_speed_hz = I2C_TOP_HZ, .has_inputs = true },
	[BUS_MCP23008] = { LINK_I2C, PARALLEL, NARROW_PORT, .bits = 8, .address = 0x20,
			   .top_speed_hz = I2C_TOP_HZ, .has_inputs = true },
	[BUS_MCP23017] = { LINK_I2C, PARALLEL, WIDE_PORT, .bits = 16, .address = 0x20,
			   .top_speed_hz = I2C_TOP_HZ, .has_inputs = true },
	[BUS_MCP23S17] = { LINK_SPI, PARALLEL, WIDE_PORT, .bits = 16, .top_speed_hz = 10000000,
			   .has_inputs = true },
	[BUS_74HC595] = { LINK_SPI, PARALLEL, NARROW_PORT, .bits = 8, .top_speed_hz = 20000000 },
};

#define WIRING(rs, rw, e, d4, d5, d6, d7)                                                          \
	[PIN_RS] = (rs), [PIN_RW] = (rw), [PIN_E] = (e), [PIN_D4] = (d4), [PIN_D5] = (d5),         \
	[PIN_D6] = (d6), [PIN_D7] = (d7)

/* The first board of each type has that adapter's usual wiring. */
static const struct board boards[] = {
	{
		.names = { "ywrobot", "dfrobot", "sainsmart" },
		.type = BUS_PCF8574,
		.pins = { WIRING("0", "1", "2", "4", "5", "6", "7"), [PIN_BACKLIGHT] = "3" },
	},
	{
		.names = { "lcm1602" },
		.type = BUS_PCF8574,
		.pins = { WIRING("0", "1", "2", "4", "5", "6", "7"), [PIN_BACKLIGHT] = "!3" },
	},
	{
		.names = { "mjkdz", "gy-i2clcd" },
		.type = BUS_PCF8574,
		.pins = { WIRING("6", "5", "4", "0", "1", "2", "3"), [PIN_BACKLIGHT] = "!7" },
	},
	{
		.names = { "electrofun" },
		.type = BUS_PCF8574,
		.pins = { WIRING("4", "5", "6", "0", "1", "2", "3"), [PIN_BACKLIGHT] = "!7" },
	},
	{
		.names = { "adafruit-i2c" },
		.type = BUS_MCP23008,
		.pins = { WIRING("1", NULL, "2", "3", "4", "5", "6"), [PIN_BACKLIGHT] = "7" },
	},
	{
		.names = { "adafruit-spi" },
		.type = BUS_74HC595,
		.pins = { WIRING("1", NULL, "2", "6", "5", "4", "3"), [PIN_BACKLIGHT] = "7" },
	},
	{
		.names = { "piplate" },
		.type = BUS_MCP23017,
		.pins = { WIRING("15", "14", "13", "12", "11", "10", "9"), [PIN_RED] = "!6",
			  [PIN_GREEN] = "!7", [PIN_BLUE] = "!8" },
		/* In the order of LCDd's KeyDirect_1 to KeyDirect_5. */
		.keys = { { "Enter", "!0" },
			  { "Up", "!3" },
			  { "Down", "!2" },
			  { "Left", "!4" },
			  { "Right", "!1" } },
	},
	{
		.names = { "pifacecad" },
		.type = BUS_MCP23S17,
		.device = "/dev/spidev0.1",
		.pins = { WIRING("14", "13", "12", "8", "9", "10", "11"), [PIN_BACKLIGHT] = "15" },
		/* Five buttons, then a switch that is pushed in or to either side. */
		.keys = { { "Escape", "!0" },
			  { "Up", "!1" },
			  { "Down", "!2" },
			  { "F1", "!3" },
			  { "F2", "!4" },
			  { "Enter", "!5" },
			  { "Left", "!6" },
			  { "Right", "!7" } },
	},
};

const struct board *board_named(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(boards); i++)
		for (const char *const *known = boards[i].names; *known; known++)
			if (strcasecmp(*known, name) == 0)
				return &boards[i];
	return NULL;
}

const struct board *board_usual(enum bus_type type)
{
	for (size_t i = 0; i < COUNT_OF(boards); i++)
		if (boards[i].type == type)
			return &boards[i];
	return NULL;
}

void board_pin(const char *text, struct pin *pin)
{
	value_set(&pin_type, FIELD(*pin), text);
}

static bool parse_board(struct value *value)
{
	const struct board **board = value->field.at;
	struct spelling spelling = { .typed = value->word.text };

	*board = board_named(value->word.text);
	for (size_t i = 0; i < COUNT_OF(boards); i++)
		for (const char *const *known = boards[i].names; *known; known++)
			spelling_offer(&spelling, *known);
	value->advice = spelling_advice(&spelling);
	return *board != NULL;
}

const struct value_type board_type = { .parse = parse_board };
