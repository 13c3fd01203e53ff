/* The HD44780 family's own settings in [display], and the checks of what it can drive. */
#include "driver/hd44780/module.h"

enum { HD44780_ROWS_MAX = 4, USUAL_FOLLOWER = 4, FOLLOWER_MAX = 7 };

static const char *const layout_names[] = { "auto", "split", "linear" };
static const char *const font_names[] = { "5x8", "5x10" };
static const char *const mode_names[] = { "text", "graphic" };
static const char *const bias_names[] = { "1/5", "1/4" };
static const char *const segment_names[] = { "alternate", "sequential" };
static const struct named_value kilohertz[] = { { "", 1 }, { "kHz", 1 }, { 0 } };

static const struct value_type layout_type = { CHOICE(layout_names) };
static const struct value_type rom_type = { CHOICE(rom_names) };
static const struct value_type font_type = { CHOICE(font_names) };
static const struct value_type mode_type = { CHOICE(mode_names) };
static const struct value_type bias_type = { CHOICE(bias_names) };
static const struct value_type segments_type = { CHOICE(segment_names) };

static const struct value_type follower_type = { NUMBER(0, FOLLOWER_MAX), .expected = "0 to 7" };
static const struct value_type glyphs_type = { NUMBER(0, SLOTS_MAX), .expected = "0 to 8" };
static const struct value_type oscillator_type = { NUMBER(10, 1000), .units = kilohertz,
						   .expected = "10 to 1000 (kHz)" };
static const struct value_type byte_wait_type = {
	TIME_US(1, 10000), .expected = "a time from 1us to 10ms, such as 600us"
};

static bool is_16x1(const struct hardware_settings *hardware)
{
	return hardware->display.cols == 16 && hardware->display.rows == 1;
}

static bool lacks_byte_time(const struct hardware_settings *hardware)
{
	return !controllers[hardware->display.controller].data_us;
}

static bool has_lcd_supply(const struct hardware_settings *hardware)
{
	return controllers[hardware->display.controller].has_lcd_supply;
}

static bool has_oled_panel(const struct hardware_settings *hardware)
{
	return controllers[hardware->display.controller].has_oled_panel;
}

_Static_assert(sizeof(struct module_options) <= FAMILY_OPTIONS_SIZE, "the options must fit");

#define OPTION(name, type, member, applies)                                                        \
	FAMILY_SETTING(name, type, struct module_options, member, applies)

static const struct setting own_settings[] = {
	OPTION("layout", layout_type, layout, is_16x1),
	OPTION("rom", rom_type, rom, NULL),
	OPTION("font", font_type, tall_font, NULL),
	OPTION("mode", mode_type, graphic, NULL),
	OPTION("oscillator", oscillator_type, oscillator_khz, NULL),
	OPTION("byte_wait", byte_wait_type, byte_wait_us, lacks_byte_time),
	OPTION("glyphs", glyphs_type, glyph_count, NULL),
	OPTION("bias", bias_type, quarter_bias, has_lcd_supply),
	OPTION("booster", switch_type, booster, has_lcd_supply),
	OPTION("follower", follower_type, follower, has_lcd_supply),
	OPTION("regulator", switch_type, regulator, has_oled_panel),
	OPTION("segments", segments_type, sequential_segments, has_oled_panel),
	OPTION("flip", switch_type, flip, has_oled_panel),
};

struct module_options options_from(const struct display_settings *display)
{
	struct module_options options =
		*(const struct module_options *)(const void *)display->options;

	options.controller = &controllers[display->controller];
	options.cols = display->cols;
	options.rows = display->rows;
	options.split = options.layout == LAYOUT_SPLIT;
	options.row_stride = display->rows > 2 ? options.controller->row_stride : 0;
	options.heal_ms = display->heal_ms;
	return options;
}

static const struct controller_traits *controller_at(unsigned index)
{
	return index < CONTROLLER_COUNT ? &controllers[index].traits : NULL;
}

static struct module_options *options_in(struct draft *draft)
{
	return (void *)draft->settings.hardware.display.options;
}

static void fill_defaults(struct draft *draft, const struct board *board)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;
	const struct controller *controller = &controllers[hardware->display.controller];
	struct module_options *options = options_in(draft);

	draft_default(draft, FIELD(options->rom), controller->usual_rom);
	draft_default(draft, FIELD(options->oscillator_khz), controller->oscillator_khz);
	draft_default(draft, FIELD(options->byte_wait_us), controller->byte_wait_us);
	draft_default(draft, FIELD(options->glyph_count), SLOTS_MAX);
	draft_default(draft, FIELD(options->booster), !board->lacks_booster);
	draft_default(draft, FIELD(options->follower),
		      board->follower ? board->follower : USUAL_FOLLOWER);
	draft_default(draft, FIELD(options->regulator), true);
	draft_default(draft, FIELD(options->sequential_segments), board->has_sequential_segments);
	draft_default(draft, FIELD(options->flip), board->is_flipped);
	if (is_16x1(hardware) && options->layout == LAYOUT_AUTO)
		options->layout = LAYOUT_SPLIT;
}

static void check_controller(struct draft *draft, const struct module_options *options)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const struct controller *controller = options->controller;
	const bool four_bit = bus->pins[PIN_D4].wired && !bus->pins[PIN_D0].wired;
	const unsigned rom_line = draft_line(draft, &options_in(draft)->rom, NULL);
	struct message roms = { 0 };

	for (enum rom_id rom = 0; rom < ROM_COUNT; rom++)
		if (controller->roms >> rom & 1)
			message_list(&roms, rom_names[rom]);
	if (!(controller->roms >> options->rom & 1))
		draft_error(draft, rom_line, "the %s has no ROM %s; expected one of: %s",
			    controller->traits.names[0], rom_names[options->rom], roms.text);
	else if (four_bit && controller->eight_bit_roms >> options->rom & 1)
		draft_warning(
			draft, rom_line,
			"the vendor forbids the font table %s on a 4-bit bus; if letters come "
			"out wrong, use ft00 or ft10",
			rom_names[options->rom]);
	if (options->graphic && !controller->has_mode_instruction)
		draft_error(draft, draft_line(draft, &options_in(draft)->graphic, NULL),
			    "the %s has no graphic mode; it needs controller = ws0010",
			    controller->traits.names[0]);
}

static void check_rows(struct draft *draft, const struct module_options *options)
{
	const struct controller *controller = options->controller;
	const unsigned line = draft_line(draft, &draft->settings.hardware.display.cols, NULL);
	const unsigned cols_max =
		options->row_stride ? layout_short_line(options->row_stride) : COLS_MAX;
	struct message counts = { 0 };

	for (unsigned rows = 1; rows <= HD44780_ROWS_MAX; rows++) {
		const char *separator = controller->row_counts >> rows == 1 ? " or " : ", ";

		if (controller->row_counts >> rows & 1)
			message_add(&counts, "%s%u", *counts.text ? separator : "", rows);
	}
	if (!(controller->row_counts >> options->rows & 1))
		draft_error(draft, line,
			    "the %s has %s rows; correct the size, or name the controller that you "
			    "have",
			    controller->traits.names[0], counts.text);
	else if (options->cols > cols_max)
		draft_error(draft, line, "with %u rows, the %s has at most %u columns",
			    options->rows, controller->traits.names[0], cols_max);
}

static void check_size(struct draft *draft, const struct module_options *options)
{
	const unsigned font_line = draft_line(draft, &options_in(draft)->tall_font, NULL);

	check_rows(draft, options);
	if (options->tall_font && !options->controller->has_tall_font)
		draft_error(draft, font_line, "the %s has no 5x10 font; remove font",
			    options->controller->traits.names[0]);
	else if (options->tall_font && (options->rows > 1 || options->split || options->graphic))
		draft_error(
			draft, font_line,
			"the 5x10 font needs one row in text mode, and on a 16x1 layout = linear");
	if (options->graphic && (options->rows > 2 || options->cols > BAND_WIDTH / CELL_WIDTH))
		draft_error(draft, draft_line(draft, &options_in(draft)->graphic, NULL),
			    "graphic mode has 100x16 dots, so the size can be 20x2 at most");
}

static void check_second_enable(struct draft *draft, unsigned cols, unsigned rows)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const char *setting = draft->pin_settings[PIN_E2];
	const bool needs = cols * rows > DDRAM_SIZE;
	const bool can_have = (bus->type->allowed & PIN_BIT(PIN_E2)) && setting;
	const bool has = bus->pins[PIN_E2].wired || draft_rejected(draft, &bus->pins[PIN_E2]);
	const unsigned line = draft_line(draft, &draft->settings.hardware.display.cols, &bus->type);

	if (needs && !can_have)
		draft_error(draft, line,
			    "a %ux%u has two controllers, and this bus has no e2 for the second",
			    cols, rows);
	else if (needs && !has)
		draft_error(draft, line, "missing pin %s: a %ux%u has two controllers", setting,
			    cols, rows);
	else if (!needs && can_have && has)
		draft_error(draft, draft_line(draft, &bus->pins[PIN_E2], NULL),
			    "a %ux%u has one controller; remove %s, or correct the size", cols,
			    rows, setting);
}

static void check(struct draft *draft)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;
	const struct module_options options = options_from(&hardware->display);

	check_controller(draft, &options);
	if (draft_rejected(draft, &hardware->display.cols))
		return;
	check_size(draft, &options);
	if (!bus_is_virtual(&hardware->bus) && !hardware->bus.type->has_second_enable)
		check_second_enable(draft, options.cols, options.rows);
}

const struct family hd44780_family = {
	.driver = &hd44780_driver,
	.controller_at = controller_at,
	.cols_max = COLS_MAX,
	.rows_max = HD44780_ROWS_MAX,
	.size_examples = "16x2 or 20x4",
	.settings = own_settings,
	.setting_count = COUNT_OF(own_settings),
	.fill_defaults = fill_defaults,
	.check = check,
};
