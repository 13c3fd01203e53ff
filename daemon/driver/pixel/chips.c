#include "driver/pixel/chips.h"

/* clang-format off */
#define NO_SCROLLING 0x2e, 0xa3, 0x00, 0x40
#define PAGE_ADDRESSING 0x20, 0x00, 0x21, 0x00, 0x7f, 0x22, 0x00, 0x07, 0x20, 0x02

/* The values for the clock are those in common use. */
static const uint8_t ssd1306[] = {
	NO_SCROLLING,
	0x23, 0x00, 0xd6, 0x00, /* no fading, no zoom */
	0x8d, 0x14,		/* the charge pump */
	0xd5, 0x80,
	PAGE_ADDRESSING,
};

static const uint8_t sh1106[] = {
	0xee, /* end read-modify-write */
	0x32, /* the charge pump's voltage: 8 V */
	0xd5, 0x50,
};

static const uint8_t ssd1309[] = {
	0xfd, 0x12, /* unlock */
	NO_SCROLLING,
	0xd5, 0xa0,
	PAGE_ADDRESSING,
};
/* clang-format on */

/*
 * With the usual values, which come first, an SSD1306's contrast register hardly dims it. The
 * others are in its datasheet, and in use in other drivers. An SH1106 can go black with lower ones.
 */
static const struct pixel_drive ssd1306_drives[] = {
	{ .from_percent = 50, .precharge = 0xf1, .deselect_level = 0x40 },
	{ .from_percent = 30, .precharge = 0xf1, .deselect_level = 0x30 },
	{ .from_percent = 15, .precharge = 0xf1, .deselect_level = 0x20 },
	{ .from_percent = 5, .precharge = 0x22, .deselect_level = 0x20 },
	{ .from_percent = 0, .precharge = 0x22, .deselect_level = 0x00 },
};

#define OLED                                                                                       \
	.interfaces = INTERFACE_I2C | INTERFACE_SPI, .i2c_address = 0x3c, .speed_hz = 4000000,     \
	.framing = FRAMING_DC_PIN, .defaults.brightness = 50

const struct pixel_chip pixel_chips[PIXEL_CHIP_COUNT] = {
	{
		.traits = { .names = { "ssd1306", "ssd1315" }, .spi_top_hz = 10000000, OLED },
		.ram_width = 128,
		.has_windows = true,
		.settings = ssd1306,
		.settings_size = sizeof(ssd1306),
		.drives = ssd1306_drives,
	},
	{
		.traits = { .names = { "sh1106" }, .spi_top_hz = 4000000, OLED },
		.ram_width = 132,
		.column_offset = 2,
		.has_readable_ram = true,
		.has_dc_dc_switch = true,
		.settings = sh1106,
		.settings_size = sizeof(sh1106),
		.drives = &(const struct pixel_drive){ .precharge = 0x22, .deselect_level = 0x35 },
	},
	{
		.traits = { .names = { "ssd1309" }, .spi_top_hz = 10000000, OLED },
		.ram_width = 128,
		.has_windows = true,
		.settings = ssd1309,
		.settings_size = sizeof(ssd1309),
		.drives = &(const struct pixel_drive){ .precharge = 0xd3, .deselect_level = 0x20 },
	},
};
