/* The tables of backlight chips and of boards. */
#include "config/boards.h"

#include <strings.h>

const char *const light_chip_names[LIGHT_CHIP_COUNT] = {
	"none",	      "pca9633",    "sgm31323",	   "sn3193",
	"sn3193-rgb", "dfrobot-v2", "sn3218-3000", "sn3218-hat",
};

#define SN3218                                                                                     \
	.address = 0x54, .reset = { 1, 0x17, 0xff },                                               \
	.setup = { { 1, 0x00, 0x01 }, { 3, 0x13, 0x3f } }, .first_level = 0x01, .level_max = 0xff, \
	.apply = { 1, 0x16, 0xff }

/* Each write is a count, a register and a value. The current limits are the modules' makers'. */
/* clang-format off */
const struct light_chip light_chips[LIGHT_CHIP_COUNT] = {
	[PCA9633] = { .address = 0x62, .channels = "bgr", .first_level = 0x02, .level_max = 0xff,
	  .setup = { { 1, 0x00, 0x00 }, { 1, 0x01, 0x20 }, { 1, 0x08, 0xaa } } },
	[SGM31323] = { .address = 0x30, .reset = { 1, 0x00, 0x07 },
	  .channels = "rgb", .first_level = 0x06, .level_max = 0xbf, .switches = 0x04 },
	[SN3193] = { .address = 0x6b, .channels = "w", .first_level = 0x04, .level_max = 0xff,
	  .setup = { { 1, 0x00, 0x20 }, { 2, 0x02, 0x00 }, { 1, 0x1d, 0x01 } },
	  .apply = { 1, 0x07, 0x00 } },
	/* DFRobot's V1.1 has a light of one colour, though its maker's code writes three levels. */
	[SN3193_RGB] = { .address = 0x6b, .reset = { 1, 0x2f, 0x00 },
	  .setup = { { 1, 0x00, 0x20 }, { 1, 0x01, 0x00 }, { 1, 0x02, 0x01 }, { 1, 0x03, 0x04 } },
	  .channels = "www", .first_level = 0x04, .level_max = 0xff, .apply = { 1, 0x07, 0xff } },
	[DFROBOT_V2] = { .address = 0x2d, .channels = "rgb",
	  .first_level = 0x01, .level_max = 0xff },
	[SN3218_3000] = { SN3218, .channels = "rgbrgbrgb" },
	[SN3218_HAT] = { SN3218, .channels = "bgrbgrbgrbgrbgrbgr" },
};
/* clang-format on */

const char *const pin_names[PIN_COUNT] = {
	"d0", "d1",	   "d2",  "d3",	   "d4",   "d5", "d6",	"d7",  "rs", "rw",   "e",
	"e2", "backlight", "red", "green", "blue", "cs", "scl", "sdi", "dc", "reset"
};

/* clang-format off */
#define PIN(n) { .wired = true, .number = (n) }
#define LOW(n) { .wired = true, .active_low = true, .number = (n) }
#define D4_TO_D7(d4, d5, d6, d7) \
	[PIN_D4] = PIN(d4), [PIN_D5] = PIN(d5), [PIN_D6] = PIN(d6), [PIN_D7] = PIN(d7)

static const struct board boards[] = {
	{ .names = { "ywrobot", "dfrobot", "sainsmart" }, .bus = BUS_PCF8574,
	  .pins = { [PIN_RS] = PIN(0), [PIN_E] = PIN(2), D4_TO_D7(4, 5, 6, 7),
	    [PIN_RW] = PIN(1), [PIN_BACKLIGHT] = PIN(3) } },
	{ .names = { "lcm1602" }, .bus = BUS_PCF8574,
	  .pins = { [PIN_RS] = PIN(0), [PIN_E] = PIN(2), D4_TO_D7(4, 5, 6, 7),
	    [PIN_RW] = PIN(1), [PIN_BACKLIGHT] = LOW(3) } },
	{ .names = { "mjkdz", "gy-i2clcd" }, .bus = BUS_PCF8574,
	  .pins = { [PIN_RS] = PIN(6), [PIN_E] = PIN(4), D4_TO_D7(0, 1, 2, 3),
	    [PIN_RW] = PIN(5), [PIN_BACKLIGHT] = LOW(7) } },
	{ .names = { "electrofun" }, .bus = BUS_PCF8574,
	  .pins = { [PIN_RS] = PIN(4), [PIN_E] = PIN(6), D4_TO_D7(0, 1, 2, 3),
	    [PIN_RW] = PIN(5), [PIN_BACKLIGHT] = LOW(7) } },
	{ .names = { "adafruit-i2c" }, .bus = BUS_MCP23008,
	  .pins = { [PIN_RS] = PIN(1), [PIN_E] = PIN(2), D4_TO_D7(3, 4, 5, 6),
	    [PIN_BACKLIGHT] = PIN(7) } },
	{ .names = { "adafruit-spi" }, .bus = BUS_74HC595,
	  .pins = { [PIN_RS] = PIN(1), [PIN_E] = PIN(2), D4_TO_D7(6, 5, 4, 3),
	    [PIN_BACKLIGHT] = PIN(7) } },
	/* The keys are in the order of LCDd's KeyDirect_1 to KeyDirect_5. */
	{ .names = { "piplate" }, .bus = BUS_MCP23017,
	  .pins = { [PIN_RS] = PIN(15), [PIN_E] = PIN(13), D4_TO_D7(12, 11, 10, 9),
	    [PIN_RW] = PIN(14), [PIN_RED] = LOW(6), [PIN_GREEN] = LOW(7), [PIN_BLUE] = LOW(8) },
	  .keys = { { "Enter", LOW(0) }, { "Up", LOW(3) }, { "Down", LOW(2) }, { "Left", LOW(4) },
	    { "Right", LOW(1) } } },
	/* The PiFace CAD has five buttons, then a switch that is pushed in or to either side. */
	{ .names = { "pifacecad" }, .bus = BUS_MCP23S17, .device = "/dev/spidev0.1",
	  .pins = { [PIN_RS] = PIN(14), [PIN_E] = PIN(12), D4_TO_D7(8, 9, 10, 11),
	    [PIN_RW] = PIN(13), [PIN_BACKLIGHT] = PIN(15) },
	  .keys = { { "Escape", LOW(0) }, { "Up", LOW(1) }, { "Down", LOW(2) }, { "F1", LOW(3) },
	    { "F2", LOW(4) }, { "Enter", LOW(5) }, { "Left", LOW(6) }, { "Right", LOW(7) } } },
	{ .names = { "grove-rgb" }, .bus = BUS_I2C, .controller = "aip31068",
	  .description = "Grove RGB LCD, up to version 4",
	  .defaults = { .cols = 16, .rows = 2, .light_chip = PCA9633 } },
	{ .names = { "grove-rgb-v5" }, .bus = BUS_I2C, .controller = "aip31068",
	  .description = "Grove RGB LCD, version 5",
	  .defaults = { .cols = 16, .rows = 2, .light_chip = SGM31323 } },
	{ .names = { "grove-lcd" }, .bus = BUS_I2C, .controller = "aip31068",
	  .description = "Grove 16x2 LCD, in one colour", .defaults = { .cols = 16, .rows = 2 } },
	{ .names = { "waveshare-rgb", "dfrobot-rgb" }, .bus = BUS_I2C, .controller = "aip31068",
	  .description = "Waveshare LCD1602 RGB, or DFRobot's V1.0",
	  .defaults = { .cols = 16, .rows = 2, .light_chip = PCA9633 }, .light_address = 0x60 },
	{ .names = { "waveshare-lcd" }, .bus = BUS_I2C, .controller = "aip31068",
	  .description = "Waveshare LCD1602 I2C, in one colour",
	  .defaults = { .cols = 16, .rows = 2, .light_chip = SN3193 } },
	{ .names = { "dfrobot-rgb-v1.1" }, .bus = BUS_I2C, .controller = "aip31068",
	  .description = "DFRobot LCD1602 V1.1, in one colour",
	  .defaults = { .cols = 16, .rows = 2, .light_chip = SN3193_RGB } },
	{ .names = { "dfrobot-rgb-v2" }, .bus = BUS_I2C, .controller = "aip31068",
	  .description = "DFRobot RGB LCD1602 V2.0",
	  .defaults = { .cols = 16, .rows = 2, .light_chip = DFROBOT_V2 } },
	{ .names = { "aqm1602" }, .bus = BUS_I2C, .controller = "st7032",
	  .description = "AQM1602, on 3.3 V", .defaults = { .cols = 16, .rows = 2 } },
	{ .names = { "aqm0802" }, .bus = BUS_I2C, .controller = "st7032",
	  .description = "AQM0802, on 3.3 V", .defaults = { .cols = 8, .rows = 2 } },
	{ .names = { "mccog21605" }, .bus = BUS_I2C, .controller = "st7032",
	  .description = "Midas MCCOG21605, on 5 V",
	  .defaults = { .cols = 16, .rows = 2, .contrast = 14 }, .lacks_booster = true },
	{ .names = { "nhd-c0216ciz" }, .bus = BUS_I2C, .controller = "st7032",
	  .description = "Newhaven C0216CiZ, on 3.3 V",
	  .defaults = { .cols = 16, .rows = 2, .contrast = 38 }, .follower = 5 },
	{ .names = { "nhd-c0220biz" }, .bus = BUS_I2C, .controller = "st7036",
	  .description = "Newhaven C0220BiZ, on 3.3 V", .defaults = { .cols = 20, .rows = 2 },
	  .follower = 5 },
	{ .names = { "nhd-c0216cz" }, .bus = BUS_SPI, .controller = "st7032",
	  .description = "Newhaven C0216CZ, on 3.3 V", .defaults = { .cols = 16, .rows = 2 },
	  .follower = 5, .pins[PIN_DC] = PIN(25) },
	{ .names = { "dogm081" }, .bus = BUS_SPI, .controller = "st7036",
	  .description = "EA DOGM081, on 3.3 V",
	  .defaults = { .cols = 8, .rows = 1, .contrast = 44 }, .follower = 5,
	  .pins[PIN_DC] = PIN(25) },
	{ .names = { "dogm162" }, .bus = BUS_SPI, .controller = "st7036",
	  .description = "EA DOGM162, on 3.3 V",
	  .defaults = { .cols = 16, .rows = 2, .contrast = 38 }, .follower = 5,
	  .pins[PIN_DC] = PIN(25) },
	{ .names = { "dogm163" }, .bus = BUS_SPI, .controller = "st7036",
	  .description = "EA DOGM163, on 3.3 V",
	  .defaults = { .cols = 16, .rows = 3, .contrast = 29 }, .follower = 6,
	  .pins[PIN_DC] = PIN(25) },
	{ .names = { "displayotron-3000" }, .bus = BUS_SPI, .controller = "st7036",
	  .description = "Pimoroni Display-o-Tron 3000",
	  .defaults = { .cols = 16, .rows = 3, .contrast = 63, .light_chip = SN3218_3000 },
	  .follower = 3, .pins[PIN_DC] = PIN(25),
	  .keys = { { "Up", LOW(27) }, { "Down", LOW(9) }, { "Left", LOW(17) },
	    { "Right", LOW(22) }, { "Enter", LOW(4) } } },
	{ .names = { "displayotron-hat" }, .bus = BUS_SPI, .controller = "st7036",
	  .description = "Pimoroni Display-o-Tron HAT",
	  .defaults = { .cols = 16, .rows = 3, .contrast = 63, .light_chip = SN3218_HAT },
	  .follower = 3, .pins = { [PIN_DC] = PIN(25), [PIN_RESET] = PIN(12) } },
	{ .names = { "nhd-0216cw", "so1602" }, .bus = BUS_I2C, .controller = "us2066",
	  .description = "Newhaven 0216CW, SO1602A or another 16x2 character OLED",
	  .defaults = { .cols = 16, .rows = 2 } },
	{ .names = { "nhd-0216aw", "nhd-0216mw" }, .bus = BUS_I2C, .controller = "us2066",
	  .description = "Newhaven 0216AW or 0216MW OLED", .defaults = { .cols = 16, .rows = 2 },
	  .has_sequential_segments = true },
	{ .names = { "nhd-0220cw" }, .bus = BUS_I2C, .controller = "us2066",
	  .description = "Newhaven 0220CW or another 20x2 character OLED",
	  .defaults = { .cols = 20, .rows = 2 } },
	{ .names = { "nhd-0420cw" }, .bus = BUS_I2C, .controller = "us2066",
	  .description = "Newhaven 0420CW or another 20x4 character OLED",
	  .defaults = { .cols = 20, .rows = 4 } },
	{ .names = { "dip204" }, .bus = BUS_SPI, .controller = "ks0073", .description = "EA DIP204",
	  .defaults = { .cols = 20, .rows = 4 } },
	{ .names = { "ssd1306-128x64" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "The usual 0.96 inch pixel OLED", .glass = GLASS_128X64 },
	{ .names = { "ssd1306-128x32", "pioled" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "The usual 0.91 inch pixel OLED, or Adafruit's PiOLED",
	  .glass = GLASS_128X32 },
	{ .names = { "sh1106-128x64" }, .bus = BUS_I2C, .controller = "sh1106",
	  .description = "The usual 1.3 inch pixel OLED", .glass = GLASS_128X64 },
	{ .names = { "ssd1309-128x64" }, .bus = BUS_I2C, .controller = "ssd1309",
	  .description = "The usual 2.42 inch pixel OLED", .glass = GLASS_128X64 },
	{ .names = { "waveshare-poe-hat" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "Waveshare PoE HAT (B)", .glass = GLASS_128X32 },
	{ .names = { "oled-bonnet" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "Adafruit OLED Bonnet", .glass = GLASS_128X64,
	  .keys = { { "Up", LOW(17) }, { "Down", LOW(22) }, { "Left", LOW(27) },
	    { "Right", LOW(23) }, { "Enter", LOW(4) }, { "Escape", LOW(5) }, { "F1", LOW(6) } } },
	{ .names = { "waveshare-oled-hat" }, .bus = BUS_SPI, .controller = "sh1106",
	  .description = "Waveshare 1.3 inch OLED HAT", .glass = GLASS_128X64, .is_flipped = true,
	  .pins = { [PIN_DC] = PIN(24), [PIN_RESET] = PIN(25) },
	  .keys = { { "Up", LOW(6) }, { "Down", LOW(19) }, { "Left", LOW(5) }, { "Right", LOW(26) },
	    { "Enter", LOW(13) }, { "Escape", LOW(21) }, { "F1", LOW(20) }, { "F2", LOW(16) } } },
	{ .names = { "ssd1306-96x16" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "A 0.69 inch pixel OLED", .glass = GLASS_96X16 },
	{ .names = { "ssd1306-72x40" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "A 0.42 inch pixel OLED", .glass = GLASS_72X40 },
	{ .names = { "ssd1306-64x48" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "A 0.66 inch pixel OLED", .glass = GLASS_64X48 },
	{ .names = { "ssd1306-64x32" }, .bus = BUS_I2C, .controller = "ssd1306",
	  .description = "A 0.49 inch pixel OLED", .glass = GLASS_64X32 },
};
/* clang-format on */

const struct board *board_at(size_t index)
{
	return index < COUNT_OF(boards) ? &boards[index] : NULL;
}

const struct board *board_named(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(boards); i++)
		for (size_t n = 0; n < BOARD_NAMES_MAX && *boards[i].names[n]; n++)
			if (strcasecmp(name, boards[i].names[n]) == 0)
				return &boards[i];
	return NULL;
}

struct key_wiring *board_add_key(struct bus_settings *bus, const char *name, struct board_pin pin)
{
	if (bus->key_count == KEYS_MAX)
		return NULL;

	struct key_wiring *key = &bus->keys[bus->key_count++];

	field_set_text(FIELD(key->name), name);
	board_wire(&key->pin, pin);
	return key;
}

void board_wire(struct pin *pin, struct board_pin wiring)
{
	pin->wired = wiring.wired;
	pin->active_low = wiring.active_low;
	pin->number = wiring.number;
}

static bool parse_board(struct value *value)
{
	const struct board **board = value->field.at;
	struct spelling spelling = { .typed = value->word.text };

	*board = board_named(value->word.text);
	for (size_t i = 0; i < COUNT_OF(boards); i++)
		for (size_t n = 0; n < BOARD_NAMES_MAX && *boards[i].names[n]; n++)
			spelling_offer(&spelling, boards[i].names[n]);
	/* There are too many boards to list in a message. */
	value->advice = spelling.nearest ? spelling_advice(&spelling)
					 : message_format("that board is not supported; "
							  "glyphd.conf(5) lists the boards, and "
							  "glyphd --setup finds most of them");
	return *board != NULL;
}

const struct value_type board_type = { .parse = parse_board };
