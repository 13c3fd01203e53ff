#include "config/light_chips.h"

const char *const light_chip_names[LIGHT_CHIP_COUNT] = {
	"none",	      "pca9633",    "sgm31323",	   "sn3193",
	"sn3193-rgb", "dfrobot-v2", "sn3218-3000", "sn3218-hat",
};

#define SN3218                                                                                     \
	0x54, .reset = { 1, 0x17, 0xff }, .setup = { { 1, 0x00, 0x01 }, { 3, 0x13, 0x3f } },       \
	      .first_level = 0x01, .level_max = 0xff, .apply = { 1, 0x16, 0xff }

/* In the order of the names. The limits of current are those that each module's maker sets. */
/* clang-format off */
const struct light_chip light_chips[LIGHT_CHIP_COUNT] = {
	{ 0 },
	{ 0x62, .setup = { { 1, 0x00, 0x00 }, { 1, 0x01, 0x20 }, { 1, 0x08, 0xaa } },
	  .channels = "bgr", .first_level = 0x02, .level_max = 0xff },
	{ 0x30, .reset = { 1, 0x00, 0x07 },
	  .channels = "rgb", .first_level = 0x06, .level_max = 0xbf, .switches = 0x04 },
	{ 0x6b, .setup = { { 1, 0x00, 0x20 }, { 2, 0x02, 0x00 }, { 1, 0x1d, 0x01 } },
	  .channels = "w", .first_level = 0x04, .level_max = 0xff, .apply = { 1, 0x07, 0x00 } },
	/* DFRobot's V1.1 has a light of one colour, though its maker's code writes three levels. */
	{ 0x6b, .reset = { 1, 0x2f, 0x00 },
	  .setup = { { 1, 0x00, 0x20 }, { 1, 0x01, 0x00 }, { 1, 0x02, 0x01 }, { 1, 0x03, 0x04 } },
	  .channels = "www", .first_level = 0x04, .level_max = 0xff, .apply = { 1, 0x07, 0xff } },
	{ 0x2d, .channels = "rgb", .first_level = 0x01, .level_max = 0xff },
	{ SN3218, .channels = "rgbrgbrgb" },
	{ SN3218, .channels = "bgrbgrbgrbgrbgrbgr" },
};
/* clang-format on */
