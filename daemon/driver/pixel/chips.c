#include "driver/pixel/chips.h"

/* clang-format off */
#define NO_SCROLLING 0x2e, 0xa3, 0x00, 0x40
#define PAGE_ADDRESSING 0x20, 0x00, 0x21, 0x00, 0x7f, 0x22, 0x00, 0x07, 0x20, 0x02

/* The values for clock, precharge and deselect level are those in common use. */
static const uint8_t ssd1306[] = {
	NO_SCROLLING,
	0x23, 0x00, 0xd6, 0x00, /* no fading, no zoom */
	0x8d, 0x14,		/* the charge pump */
	0xd5, 0x80, 0xd9, 0xf1, 0xdb, 0x40,
	PAGE_ADDRESSING,
};

static const uint8_t sh1106[] = {
	0xee,		  /* end read-modify-write */
	0xad, 0x8b, 0x32, /* the charge pump, at 8 V */
	0xd5, 0x50, 0xd9, 0x22, 0xdb, 0x35,
};

static const uint8_t ssd1309[] = {
	0xfd, 0x12, /* unlock */
	NO_SCROLLING,
	0xd5, 0xa0, 0xd9, 0xd3, 0xdb, 0x20,
	PAGE_ADDRESSING,
};

const struct pixel_chip pixel_chips[PIXEL_CHIP_COUNT] = {
	{ { "ssd1306", "ssd1315" }, 128, 0, true, false, 10000000, ssd1306, sizeof(ssd1306) },
	{ { "sh1106" }, 132, 2, false, true, 4000000, sh1106, sizeof(sh1106) },
	{ { "ssd1309" }, 128, 0, true, false, 10000000, ssd1309, sizeof(ssd1309) },
};
/* clang-format on */
