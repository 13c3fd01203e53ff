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
#define SIDE_LINES (LIGHTS | ROLE(PIN_RESET))

enum { I2C_TOP_HZ = 3400000, TOP_BAUD = 115200 };

const char *const bus_names[BUS_COUNT] = { "virtual",  "gpio",		"gpio-8080", "gpio-serial",
					   "spi",      "pcf8574",	"mcp23008",  "mcp23017",
					   "mcp23s17", "74hc595",	"i2c",	     "serial",
					   "ezio",     "lcdserializer", "lcd2usb" };
const char *const pin_names[PIN_COUNT] = {
	"d0", "d1",	   "d2",  "d3",	   "d4",   "d5", "d6",	"d7",  "rs", "rw",   "e",
	"e2", "backlight", "red", "green", "blue", "cs", "scl", "sdi", "dc", "reset"
};

const struct bus_traits bus_traits[BUS_COUNT] = {
	[BUS_GPIO] = { LINK_GPIO, PARALLEL, WIDE_PORT, .has_inputs = true },
	[BUS_GPIO_8080] = { LINK_GPIO, PARALLEL | ROLE(PIN_RW), WIDE_PORT & ~ROLE(PIN_E2),
			    .has_inputs = true },
	[BUS_GPIO_SERIAL] = { LINK_GPIO, SERIAL, SERIAL | LIGHTS, .has_inputs = true },
	[BUS_SPI] = { LINK_SPI, 0, SIDE_LINES | ROLE(PIN_DC), .top_speed_hz = 10000000,
		      .has_inputs = true },
	[BUS_I2C] = { LINK_I2C, 0, SIDE_LINES, .top_speed_hz = I2C_TOP_HZ, .has_inputs = true },
	[BUS_PCF8574] = { LINK_I2C, PARALLEL, NARROW_PORT, .bits = 8, .address = 0x27,
			  .top_speed_hz = I2C_TOP_HZ, .has_inputs = true },
	[BUS_MCP23008] = { LINK_I2C, PARALLEL, NARROW_PORT, .bits = 8, .address = 0x20,
			   .top_speed_hz = I2C_TOP_HZ, .has_inputs = true },
	[BUS_MCP23017] = { LINK_I2C, PARALLEL, WIDE_PORT, .bits = 16, .address = 0x20,
			   .top_speed_hz = I2C_TOP_HZ, .has_inputs = true },
	[BUS_MCP23S17] = { LINK_SPI, PARALLEL, WIDE_PORT, .bits = 16, .top_speed_hz = 10000000,
			   .has_inputs = true },
	[BUS_74HC595] = { LINK_SPI, PARALLEL, NARROW_PORT, .bits = 8, .top_speed_hz = 20000000 },
	[BUS_SERIAL] = { LINK_SERIAL, .top_speed_hz = TOP_BAUD, .has_inputs = true },
	/* It cannot be polled for keys while it is written to, so it is repaired less often. */
	[BUS_EZIO] = { LINK_SERIAL, .top_speed_hz = TOP_BAUD, .has_inputs = true,
		       .keys = { "Enter", "Up", "Down", "Escape" },
		       .settings = "size=16x2 speed=2400 pause=40ms heal=30s" },
	[BUS_LCDSERIALIZER] = { LINK_SERIAL, .top_speed_hz = TOP_BAUD, .settings = "speed=9600" },
	[BUS_LCD2USB] = { LINK_USB, .has_inputs = true, .has_levels = true,
			  .has_second_enable = true, .keys = { "Left", "Right" },
			  .settings = "contrast=80 batch=yes" },
};

#define WIRING(rs, rw, e, d4, d5, d6, d7)                                                          \
	[PIN_RS] = (rs), [PIN_RW] = (rw), [PIN_E] = (e), [PIN_D4] = (d4), [PIN_D5] = (d5),         \
	[PIN_D6] = (d6), [PIN_D7] = (d7)

#define DISPLAY_O_TRON "size=16x3 follower=3 contrast=63 "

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
	/* clang-format off */
	{ { "grove-rgb" }, BUS_I2C, .description = "Grove RGB LCD, up to version 4",
	  "aip31068", "size=16x2 light_chip=pca9633" },
	{ { "grove-rgb-v5" }, BUS_I2C, .description = "Grove RGB LCD, version 5",
	  "aip31068", "size=16x2 light_chip=sgm31323" },
	{ { "grove-lcd" }, BUS_I2C, .description = "Grove 16x2 LCD, in one colour",
	  "aip31068", "size=16x2" },
	{ { "waveshare-rgb", "dfrobot-rgb" }, BUS_I2C,
	  .description = "Waveshare LCD1602 RGB, or DFRobot's V1.0",
	  "aip31068", "size=16x2 light_chip=pca9633 light_address=0x60" },
	{ { "waveshare-lcd" }, BUS_I2C, .description = "Waveshare LCD1602 I2C, in one colour",
	  "aip31068", "size=16x2 light_chip=sn3193" },
	{ { "dfrobot-rgb-v1.1" }, BUS_I2C, .description = "DFRobot LCD1602 V1.1, in one colour",
	  "aip31068", "size=16x2 light_chip=sn3193-rgb" },
	{ { "dfrobot-rgb-v2" }, BUS_I2C, .description = "DFRobot RGB LCD1602 V2.0",
	  "aip31068", "size=16x2 light_chip=dfrobot-v2" },
	{ { "aqm1602" }, BUS_I2C, .description = "AQM1602, on 3.3 V",
	  "st7032", "size=16x2" },
	{ { "aqm0802" }, BUS_I2C, .description = "AQM0802, on 3.3 V",
	  "st7032", "size=8x2" },
	{ { "mccog21605" }, BUS_I2C, .description = "Midas MCCOG21605, on 5 V",
	  "st7032", "size=16x2 booster=no contrast=14" },
	{ { "nhd-c0216ciz" }, BUS_I2C, .description = "Newhaven C0216CiZ, on 3.3 V",
	  "st7032", "size=16x2 follower=5 contrast=38" },
	{ { "nhd-c0220biz" }, BUS_I2C, .description = "Newhaven C0220BiZ, on 3.3 V",
	  "st7036", "size=20x2 follower=5" },
	{ { "nhd-c0216cz" }, BUS_SPI, .description = "Newhaven C0216CZ, on 3.3 V",
	  "st7032", "size=16x2 follower=5", .pins[PIN_DC] = "25" },
	{ { "dogm081" }, BUS_SPI, .description = "EA DOGM081, on 3.3 V",
	  "st7036", "size=8x1 follower=5 contrast=44", .pins[PIN_DC] = "25" },
	{ { "dogm162" }, BUS_SPI, .description = "EA DOGM162, on 3.3 V",
	  "st7036", "size=16x2 follower=5 contrast=38", .pins[PIN_DC] = "25" },
	{ { "dogm163" }, BUS_SPI, .description = "EA DOGM163, on 3.3 V",
	  "st7036", "size=16x3 follower=6 contrast=29", .pins[PIN_DC] = "25" },
	{ { "displayotron-3000" }, BUS_SPI, .description = "Pimoroni Display-o-Tron 3000",
	  "st7036", DISPLAY_O_TRON "light_chip=sn3218-3000", .pins[PIN_DC] = "25",
	  .keys = { { "Up", "!27" }, { "Down", "!9" }, { "Left", "!17" }, { "Right", "!22" },
		    { "Enter", "!4" } } },
	{ { "displayotron-hat" }, BUS_SPI, .description = "Pimoroni Display-o-Tron HAT",
	  "st7036", DISPLAY_O_TRON "light_chip=sn3218-hat",
	  .pins = { [PIN_DC] = "25", [PIN_RESET] = "12" } },
	{ { "nhd-0216cw", "so1602" }, BUS_I2C,
	  .description = "Newhaven 0216CW, SO1602A or another 16x2 character OLED",
	  "us2066", "size=16x2" },
	{ { "nhd-0216aw", "nhd-0216mw" }, BUS_I2C, .description = "Newhaven 0216AW or 0216MW OLED",
	  "us2066", "size=16x2 segments=sequential" },
	{ { "nhd-0220cw" }, BUS_I2C, .description = "Newhaven 0220CW or another 20x2 character OLED",
	  "us2066", "size=20x2" },
	{ { "nhd-0420cw" }, BUS_I2C, .description = "Newhaven 0420CW or another 20x4 character OLED",
	  "us2066", "size=20x4" },
	{ { "dip204" }, BUS_SPI, .description = "EA DIP204", "ks0073", "size=20x4" },
	{ { "ssd1306-128x64" }, BUS_I2C, .description = "The usual 0.96 inch pixel OLED",
	  "ssd1306", "pixels=128x64" },
	{ { "ssd1306-128x32", "pioled" }, BUS_I2C,
	  .description = "The usual 0.91 inch pixel OLED, or Adafruit's PiOLED", "ssd1306", "pixels=128x32" },
	{ { "sh1106-128x64" }, BUS_I2C, .description = "The usual 1.3 inch pixel OLED",
	  "sh1106", "pixels=128x64" },
	{ { "ssd1309-128x64" }, BUS_I2C, .description = "The usual 2.42 inch pixel OLED",
	  "ssd1309", "pixels=128x64" },
	{ { "waveshare-poe-hat" }, BUS_I2C, .description = "Waveshare PoE HAT (B)",
	  "ssd1306", "pixels=128x32" },
	{ { "oled-bonnet" }, BUS_I2C, .description = "Adafruit OLED Bonnet", "ssd1306", "pixels=128x64",
	  .keys = { { "Up", "!17" }, { "Down", "!22" }, { "Left", "!27" }, { "Right", "!23" },
		    { "Enter", "!4" }, { "Escape", "!5" }, { "F1", "!6" } } },
	{ { "waveshare-oled-hat" }, BUS_SPI, .description = "Waveshare 1.3 inch OLED HAT",
	  "sh1106", "pixels=128x64 flip=yes", .pins = { [PIN_DC] = "24", [PIN_RESET] = "25" },
	  .keys = { { "Up", "!6" }, { "Down", "!19" }, { "Left", "!5" }, { "Right", "!26" },
		    { "Enter", "!13" }, { "Escape", "!21" }, { "F1", "!20" }, { "F2", "!16" } } },
	/* clang-format on */
};

const struct board *board_at(size_t index)
{
	return index < COUNT_OF(boards) ? &boards[index] : NULL;
}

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
		if (boards[i].type == type && !boards[i].settings)
			return &boards[i];
	return NULL;
}

struct key_wiring *board_add_key(struct bus_settings *bus, const char *name, unsigned number)
{
	if (bus->key_count == KEYS_MAX)
		return NULL;

	struct key_wiring *key = &bus->keys[bus->key_count++];

	field_set_text(FIELD(key->name), name);
	key->pin.wired = true;
	key->pin.number = number;
	return key;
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
	/* There are too many to list in a message. */
	value->advice = spelling.nearest ? spelling_advice(&spelling)
					 : message_format("that board is not supported; "
							  "glyphd.conf(5) lists the boards, and "
							  "glyphd --setup finds most of them");
	return *board != NULL;
}

const struct value_type board_type = { .parse = parse_board };
