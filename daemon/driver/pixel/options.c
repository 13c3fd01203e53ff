/* The controllers of pixel OLEDs, and this family's own settings in [display]. */
#include "driver/pixel/options.h"

#include <strings.h>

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
 * With the usual drive, which is the first row, an SSD1306's contrast register hardly dims it. The
 * other rows' values are in its datasheet, and in use in other drivers. An SH1106 has only one row,
 * because it can go black with lower values.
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
		.has_small_glass = true,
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

enum { FULL_WIDTH = 128, GRID_COLS_MAX = FULL_WIDTH / CELL_PITCH };
enum { USUAL_WANDER_MS = 5 * 60 * 1000, WANDER_MAX_MS = 24 * 60 * 60 * 1000 };

static const char *const glass_names[] = {
	[GLASS_128X64] = "128x64", [GLASS_128X32] = "128x32", [GLASS_96X16] = "96x16",
	[GLASS_72X40] = "72x40",   [GLASS_64X48] = "64x48",   [GLASS_64X32] = "64x32",
};

static const struct glass_wiring glasses[COUNT_OF(glass_names)] = {
	[GLASS_128X64] = { .width = 128, .height = 64, .rows = ROWS_ALTERNATE },
	[GLASS_128X32] = { .width = 128, .height = 32, .rows = ROWS_SEQUENTIAL },
	[GLASS_96X16] = { .width = 96, .height = 16, .rows = ROWS_SEQUENTIAL },
	[GLASS_72X40] = { .width = 72,
			  .height = 40,
			  .first_column = 28,
			  .rows = ROWS_ALTERNATE,
			  .needs_internal_reference = true },
	[GLASS_64X48] = { .width = 64, .height = 48, .first_column = 32, .rows = ROWS_ALTERNATE },
	[GLASS_64X32] = { .width = 64, .height = 32, .first_column = 32, .rows = ROWS_ALTERNATE },
};

static const struct value_type glass_type = { CHOICE(glass_names) };

static const struct value_type wander_type = { TIME_MS(100, WANDER_MAX_MS), .may_be_off = true,
					       .expected =
						       "off, or a time up to 24h, such as 5min" };
static const struct value_type offset_type = { NUMBER(0, 4), .expected = "0 to 4" };

static bool parse_font(struct value *value)
{
	const char *text = value->word.text;

	if (strcasecmp(text, "auto") == 0)
		return field_set_text(value->field, "auto");
	if (strcasecmp(text, "builtin") == 0)
		return field_set_text(value->field, "builtin");
	return *text == '/' && field_set_text(value->field, text);
}

static void print_font(const struct value *value, FILE *out)
{
	quoting_print_if_needed(value->field.at, out);
}

static const struct value_type font_type = {
	parse_font, print_font, .expected = "auto, builtin, or the whole path of a font's file"
};

static bool has_spare_columns(const struct hardware_settings *hardware)
{
	return pixel_chips[hardware->display.controller].ram_width > FULL_WIDTH;
}

static bool has_dimmer_drives(const struct hardware_settings *hardware)
{
	return pixel_chips[hardware->display.controller].drives->from_percent > 0;
}

_Static_assert(sizeof(struct pixel_options) <= FAMILY_OPTIONS_SIZE, "the options must fit");

#define OPTION(name, type, member, applies)                                                        \
	FAMILY_SETTING(name, type, struct pixel_options, member, applies)

static const struct setting own_settings[] = {
	OPTION("pixels", glass_type, glass, NULL),
	OPTION("font", font_type, font, NULL),
	OPTION("flip", switch_type, flip, NULL),
	OPTION("wander", wander_type, wander_ms, NULL),
	OPTION("column_offset", offset_type, column_offset, has_spare_columns),
	OPTION("deep_dimming", switch_type, deep_dimming, has_dimmer_drives),
};

const struct pixel_options *pixel_options_of(const struct display_settings *display)
{
	return (const void *)display->options;
}

const struct glass_wiring *pixel_glass_of(const struct display_settings *display)
{
	return &glasses[pixel_options_of(display)->glass];
}

int pixel_first_column(const struct display_settings *display)
{
	const struct pixel_options *options = pixel_options_of(display);
	const struct glass_wiring *glass = pixel_glass_of(display);
	const int when_flipped = FULL_WIDTH - glass->width - glass->first_column;

	return (int)options->column_offset + (options->flip ? when_flipped : glass->first_column);
}

struct pixel_grid pixel_grid_of(const struct display_settings *display)
{
	const struct glass_wiring *glass = pixel_glass_of(display);

	return pixel_grid_fit(glass->width, glass->height, (int)display->cols, (int)display->rows);
}

static const struct controller_traits *controller_at(unsigned index)
{
	return index < PIXEL_CHIP_COUNT ? &pixel_chips[index].traits : NULL;
}

static void fill_defaults(struct draft *draft, const struct board *board)
{
	struct display_settings *display = &draft->settings.hardware.display;
	struct pixel_options *options = (void *)display->options;
	struct scene_settings *scene = &draft->settings.scene;

	draft_default(draft, FIELD(options->glass), board->glass);
	draft_default(draft, FIELD(options->flip), board->is_flipped);
	draft_default(draft, FIELD(options->wander_ms), USUAL_WANDER_MS);
	draft_default(draft, FIELD(options->column_offset),
		      pixel_chips[display->controller].column_offset);
	draft_default(draft, FIELD(options->deep_dimming), true);
	if (!*options->font)
		field_set_text(FIELD(options->font), "auto");
	if (!draft_origin(draft, &display->cols)) {
		display->cols = (unsigned)pixel_glass_of(display)->width / CELL_PITCH;
		display->rows = (unsigned)pixel_glass_of(display)->height / CELL_HEIGHT;
	}
	/* A halted machine still powers the display, so the built-in goodbye would burn in. */
	if (!scene->goodbye.count && !draft_origin(draft, &scene->goodbye_light))
		scene->goodbye_light = CHOICE_OFF;
}

static void check(struct draft *draft)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const struct pixel_options *options = pixel_options_of(display);
	const struct glass_wiring *glass = pixel_glass_of(display);
	const unsigned cols_max = (unsigned)glass->width / CELL_PITCH;
	const unsigned rows_max = (unsigned)glass->height / CELL_HEIGHT;

	if (glass->width < FULL_WIDTH && !pixel_chips[display->controller].has_small_glass)
		draft_error(draft, draft_line(draft, &options->glass, &display->controller),
			    "%s dots need controller = ssd1306; with an %s, pixels must be 128x64 "
			    "or 128x32",
			    glass_names[options->glass], family_controller_name(display));
	if ((display->cols > cols_max || display->rows > rows_max) &&
	    !draft_rejected(draft, &display->cols))
		draft_error(draft, draft_line(draft, &display->cols, NULL),
			    "%s dots hold at most %u rows of %u letters; correct size or pixels",
			    glass_names[options->glass], rows_max, cols_max);
}

const struct family pixel_family = {
	.driver = &pixel_driver,
	.controller_at = controller_at,
	.cols_max = GRID_COLS_MAX,
	.rows_max = ROWS_MAX,
	.size_examples = "21x8; the number of dots belongs in pixels",
	.settings = own_settings,
	.setting_count = COUNT_OF(own_settings),
	.fill_defaults = fill_defaults,
	.check = check,
};
