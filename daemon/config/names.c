#include "config/hardware.h"

const char *const controller_names[CONTROLLER_COUNT] = {
	[CONTROLLER_HD44780] = "hd44780", [CONTROLLER_ST7066] = "st7066",
	[CONTROLLER_KS0066] = "ks0066",	  [CONTROLLER_SPLC780] = "splc780",
	[CONTROLLER_WS0010] = "ws0010",
};

const char *const rom_names[ROM_COUNT] = {
	[ROM_A00] = "a00",   [ROM_A02] = "a02",	  [ROM_0B] = "0b",     [ROM_0T] = "0t",
	[ROM_FT00] = "ft00", [ROM_FT01] = "ft01", [ROM_FT10] = "ft10", [ROM_FT11] = "ft11",
};

const char *const bus_names[BUS_COUNT] = {
	[BUS_VIRTUAL] = "virtual",
	[BUS_GPIO] = "gpio",
	[BUS_GPIO_8080] = "gpio-8080",
	[BUS_GPIO_SERIAL] = "gpio-serial",
	[BUS_SPI] = "spi",
	[BUS_PCF8574] = "pcf8574",
	[BUS_MCP23008] = "mcp23008",
	[BUS_MCP23017] = "mcp23017",
	[BUS_MCP23S17] = "mcp23s17",
	[BUS_74HC595] = "74hc595",
};

const char *const pin_names[PIN_COUNT] = {
	[PIN_D0] = "d0",
	[PIN_D1] = "d1",
	[PIN_D2] = "d2",
	[PIN_D3] = "d3",
	[PIN_D4] = "d4",
	[PIN_D5] = "d5",
	[PIN_D6] = "d6",
	[PIN_D7] = "d7",
	[PIN_RS] = "rs",
	[PIN_RW] = "rw",
	[PIN_E] = "e",
	[PIN_E2] = "e2",
	[PIN_BACKLIGHT] = "backlight",
	[PIN_RED] = "red",
	[PIN_GREEN] = "green",
	[PIN_BLUE] = "blue",
	[PIN_CS] = "cs",
	[PIN_SCL] = "scl",
	[PIN_SDI] = "sdi",
};
