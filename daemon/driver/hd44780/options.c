#include "driver/hd44780/options.h"

#include "glyph/slots.h"

#include "config/boards.h"
#include "driver/hd44780/controllers.h"

enum { COLS_MIN = 8, ROWS_MOST = 4, FOLLOWER_MAX = 7 };
enum { LAYOUT_AUTO, LAYOUT_SPLIT, LAYOUT_LINEAR };

static const char *const layout_names[] = { "auto", "split", "linear" };
static const char *const font_names[] = { "5x8", "5x10" };
static const char *const mode_names[] = { "text", "graphic" };
static const char *const bias_names[] = { "1/5", "1/4" };
static const char *const segment_names[] = { "alternate", "sequential" };
static const struct named_value kilohertz[] = { { "", 1 }, { "kHz", 1 }, { 0 } };

CHOICE_TYPE(layout_type, unsigned, layout_names, NULL);
CHOICE_TYPE(rom_type, unsigned, rom_names, NULL);
CHOICE_TYPE(font_type, unsigned, font_names, NULL);
CHOICE_TYPE(mode_type, unsigned, mode_names, NULL);
CHOICE_TYPE(bias_type, unsigned, bias_names, NULL);
CHOICE_TYPE(segments_type, unsigned, segment_names, NULL);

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

const struct key options_keys[OPTION_COUNT] = {
	FAMILY_KEY("layout", layout_type, OPTION_LAYOUT, is_16x1),
	FAMILY_KEY("rom", rom_type, OPTION_ROM, NULL),
	FAMILY_KEY("font", font_type, OPTION_FONT, NULL),
	FAMILY_KEY("mode", mode_type, OPTION_MODE, NULL),
	FAMILY_KEY("oscillator", oscillator_type, OPTION_OSCILLATOR, NULL),
	FAMILY_KEY("byte_wait", byte_wait_type, OPTION_BYTE_WAIT, lacks_byte_time),
	FAMILY_KEY("glyphs", glyphs_type, OPTION_GLYPHS, NULL),
	FAMILY_KEY("bias", bias_type, OPTION_BIAS, has_lcd_supply),
	FAMILY_KEY("booster", option_switch_type, OPTION_BOOSTER, has_lcd_supply),
	FAMILY_KEY("follower", follower_type, OPTION_FOLLOWER, has_lcd_supply),
	FAMILY_KEY("regulator", option_switch_type, OPTION_REGULATOR, has_oled_panel),
	FAMILY_KEY("segments", segments_type, OPTION_SEGMENTS, has_oled_panel),
	FAMILY_KEY("flip", option_switch_type, OPTION_FLIP, has_oled_panel),
};

struct module_options options_from(const struct display_settings *display)
{
	const struct controller *controller = &controllers[display->controller];

	return (struct module_options){
		.controller = controller,
		.rom = (enum rom_id)display->options[OPTION_ROM],
		.cols = display->cols,
		.rows = display->rows,
		.split = display->options[OPTION_LAYOUT] == LAYOUT_SPLIT,
		.tall_font = display->options[OPTION_FONT],
		.graphic = display->options[OPTION_MODE],
		.never_shifts = controller->never_shifts,
		.quarter_bias = display->options[OPTION_BIAS],
		.booster = display->options[OPTION_BOOSTER],
		.regulator = display->options[OPTION_REGULATOR],
		.sequential_segments = display->options[OPTION_SEGMENTS],
		.flip = display->options[OPTION_FLIP],
		.follower = display->options[OPTION_FOLLOWER],
		.glyph_count = display->options[OPTION_GLYPHS],
		.row_stride = display->rows > 2 ? controller->row_stride : 0,
		.oscillator_khz = display->options[OPTION_OSCILLATOR],
		.byte_wait_us = display->options[OPTION_BYTE_WAIT],
		.heal_ms = display->heal_ms,
	};
}

unsigned options_buses_of(unsigned controller)
{
	return controllers[controller].buses;
}

bool options_has_size(unsigned cols, unsigned rows)
{
	return cols >= COLS_MIN && cols <= COLS_MAX && rows >= 1 && rows <= ROWS_MOST;
}

/* The first controller that can be on this bus. */
static unsigned usual_controller(enum bus_type type)
{
	for (unsigned i = 0; i < CONTROLLER_COUNT; i++)
		if (controllers[i].buses >> type & 1)
			return i;
	return 0;
}

static void describe_controller(struct draft *draft, const struct controller *controller)
{
	struct hardware_settings *hardware = &draft->settings.hardware;
	unsigned *percent = draft->settings.scene.percent;

	hardware->bus.framing = controller->framing;
	hardware->bus.spi_top_hz = controller->spi_top_hz;
	hardware->bus.short_messages = controller->short_messages;
	if (hardware->bus.type == BUS_I2C)
		draft_default(draft, &hardware->bus.address,
			      controller->i2c_address ? controller->i2c_address : 0x3e);
	hardware->display.has_contrast = controller->contrast;
	hardware->display.has_brightness = controller->brightness;
	draft_default(draft, &percent[ADJUST_CONTRAST], controller->contrast);
	if (controller->brightness)
		draft_default(draft, &percent[ADJUST_BRIGHTNESS], controller->brightness);
}

void options_fill_defaults(struct draft *draft)
{
	struct hardware_settings *hardware = &draft->settings.hardware;
	unsigned *options = hardware->display.options;

	if (!draft_origin(draft, &hardware->display.controller))
		hardware->display.controller = usual_controller(hardware->bus.type);

	const struct controller *controller = &controllers[hardware->display.controller];
	const unsigned defaults[OPTION_COUNT] = {
		[OPTION_ROM] = controller->usual_rom,
		[OPTION_OSCILLATOR] = controller->oscillator_khz,
		[OPTION_BYTE_WAIT] = controller->byte_wait_us,
		[OPTION_GLYPHS] = SLOTS_MAX,
		[OPTION_BOOSTER] = true,
		[OPTION_FOLLOWER] = 4,
		[OPTION_REGULATOR] = true,
	};

	for (size_t i = 0; i < OPTION_COUNT; i++)
		draft_default(draft, &options[i], defaults[i]);
	describe_controller(draft, controller);
	if (!(controller->row_counts >> hardware->display.rows & 1) &&
	    !draft_origin(draft, &hardware->display.cols)) {
		hardware->display.cols = 16;
		hardware->display.rows = 2;
	}
	if (is_16x1(hardware) && options[OPTION_LAYOUT] == LAYOUT_AUTO)
		options[OPTION_LAYOUT] = LAYOUT_SPLIT;
}

static unsigned line_of(const struct draft *draft, unsigned option)
{
	return draft_line(draft, &draft->settings.hardware.display.options[option], NULL);
}

static void check_controller(struct draft *draft, const struct module_options *options)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const struct controller *controller = options->controller;
	const bool four_bit = bus->pins[PIN_D4].wired && !bus->pins[PIN_D0].wired;
	struct message roms = { 0 };

	for (enum rom_id rom = 0; rom < ROM_COUNT; rom++)
		if (controller->roms >> rom & 1)
			message_list(&roms, rom_names[rom]);
	if (!(controller->roms >> options->rom & 1))
		draft_error(draft, line_of(draft, OPTION_ROM),
			    "the %s has no ROM %s; expected one of: %s", controller->names[0],
			    rom_names[options->rom], roms.text);
	else if (four_bit && controller->eight_bit_roms >> options->rom & 1)
		draft_warning(
			draft, line_of(draft, OPTION_ROM),
			"the vendor forbids the font table %s on a 4-bit bus; if letters come "
			"out wrong, use ft00 or ft10",
			rom_names[options->rom]);
	if (options->graphic && !controller->has_mode_instruction)
		draft_error(draft, line_of(draft, OPTION_MODE),
			    "the %s has no graphic mode; it needs controller = ws0010",
			    controller->names[0]);
}

static void check_rows(struct draft *draft, const struct module_options *options)
{
	const struct controller *controller = options->controller;
	const unsigned line = draft_line(draft, &draft->settings.hardware.display.cols, NULL);
	const unsigned cols_max =
		options->row_stride ? layout_short_line(options->row_stride) : COLS_MAX;
	struct message counts = { 0 };

	for (unsigned rows = 1; rows <= ROWS_MOST; rows++)
		if (controller->row_counts >> rows & 1)
			message_add(&counts, "%s%u",
				    rows == 1				  ? ""
				    : controller->row_counts >> rows == 1 ? " or "
									  : ", ",
				    rows);
	if (!(controller->row_counts >> options->rows & 1))
		draft_error(draft, line,
			    "the %s has %s rows; correct the size, or name the controller that you "
			    "have",
			    controller->names[0], counts.text);
	else if (options->cols > cols_max)
		draft_error(draft, line, "with %u rows, the %s has at most %u columns",
			    options->rows, controller->names[0], cols_max);
}

static void check_size(struct draft *draft, const struct module_options *options)
{
	check_rows(draft, options);
	if (options->tall_font && !options->controller->has_tall_font)
		draft_error(draft, line_of(draft, OPTION_FONT),
			    "the %s has no 5x10 font; remove font", options->controller->names[0]);
	else if (options->tall_font && (options->rows > 1 || options->split || options->graphic))
		draft_error(
			draft, line_of(draft, OPTION_FONT),
			"the 5x10 font needs one row in text mode, and on a 16x1 layout = linear");
	if (options->graphic && (options->rows > 2 || options->cols > BAND_WIDTH / CELL_WIDTH))
		draft_error(draft, line_of(draft, OPTION_MODE),
			    "graphic mode has 100x16 dots, so the size can be 20x2 at most");
}

static void check_second_enable(struct draft *draft, unsigned cols, unsigned rows)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const char *key = draft->pin_keys[PIN_E2];
	const bool needs = cols * rows > DDRAM_SIZE;
	const bool can_have = (bus_traits[bus->type].allowed & ROLE(PIN_E2)) && key;
	const bool has = bus->pins[PIN_E2].wired || draft_rejected(draft, &bus->pins[PIN_E2]);
	const unsigned line = draft_line(draft, &draft->settings.hardware.display.cols, &bus->type);

	if (needs && !can_have)
		draft_error(draft, line,
			    "a %ux%u has two controllers, and this bus has no e2 for the second",
			    cols, rows);
	else if (needs && !has)
		draft_error(draft, line, "missing pin %s: a %ux%u has two controllers", key, cols,
			    rows);
	else if (!needs && can_have && has)
		draft_error(draft, draft_line(draft, &bus->pins[PIN_E2], NULL),
			    "a %ux%u has one controller; remove %s, or correct the size", cols,
			    rows, key);
}

void options_check(struct draft *draft)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;
	const struct module_options options = options_from(&hardware->display);

	if (!draft_rejected(draft, &hardware->display.controller))
		check_controller(draft, &options);
	if (draft_rejected(draft, &hardware->display.cols))
		return;
	check_size(draft, &options);
	if (hardware->bus.type != BUS_VIRTUAL && !bus_traits[hardware->bus.type].has_second_enable)
		check_second_enable(draft, options.cols, options.rows);
}
