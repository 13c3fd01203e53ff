#include "driver/hd44780/options.h"

#include "config/boards.h"
#include "driver/hd44780/controllers.h"

enum { COLS_MIN = 8, DEFAULT_OSCILLATOR_KHZ = 180, DEFAULT_BYTE_WAIT_US = 100 };
enum { LAYOUT_AUTO, LAYOUT_SPLIT, LAYOUT_LINEAR };

static const char *const layout_names[] = { "auto", "split", "linear" };
static const char *const font_names[] = { "5x8", "5x10" };
static const char *const mode_names[] = { "text", "graphic" };
static const struct named_value kilohertz[] = { { "", 1 }, { "kHz", 1 }, { 0 } };

CHOICE_TYPE(layout_type, unsigned, layout_names, NULL);
CHOICE_TYPE(rom_type, unsigned, rom_names, NULL);
CHOICE_TYPE(font_type, unsigned, font_names, NULL);
CHOICE_TYPE(mode_type, unsigned, mode_names, NULL);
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

const struct key options_keys[OPTION_COUNT] = {
	FAMILY_KEY("layout", layout_type, OPTION_LAYOUT, is_16x1),
	FAMILY_KEY("rom", rom_type, OPTION_ROM, NULL),
	FAMILY_KEY("font", font_type, OPTION_FONT, NULL),
	FAMILY_KEY("mode", mode_type, OPTION_MODE, NULL),
	FAMILY_KEY("oscillator", oscillator_type, OPTION_OSCILLATOR, NULL),
	FAMILY_KEY("byte_wait", byte_wait_type, OPTION_BYTE_WAIT, lacks_byte_time),
};

struct module_options options_from(const struct display_settings *display)
{
	return (struct module_options){
		.controller = &controllers[display->controller],
		.rom = (enum rom_id)display->options[OPTION_ROM],
		.cols = display->cols,
		.rows = display->rows,
		.split = display->options[OPTION_LAYOUT] == LAYOUT_SPLIT,
		.tall_font = display->options[OPTION_FONT],
		.graphic = display->options[OPTION_MODE],
		.oscillator_khz = display->options[OPTION_OSCILLATOR],
		.byte_wait_us = display->options[OPTION_BYTE_WAIT],
		.heal_ms = display->heal_ms,
	};
}

bool options_has_size(unsigned cols, unsigned rows)
{
	return cols >= COLS_MIN && cols <= COLS_MAX && (rows == 1 || rows == 2 || rows == 4);
}

/* The first controller that can be on this bus. */
static unsigned usual_controller(enum bus_type type)
{
	unsigned i = 0;

	while (i + 1 < CONTROLLER_COUNT && !(controllers[i].buses >> type & 1))
		i++;
	return i;
}

static bool has_rom(const struct controller *controller, unsigned rom)
{
	return rom >= controller->first_rom && rom <= controller->last_rom;
}

void options_fill_defaults(struct draft *draft)
{
	struct hardware_settings *hardware = &draft->settings.hardware;
	unsigned *options = hardware->display.options;

	if (!hardware->display.controller && !draft_origin(draft, &hardware->display.controller))
		hardware->display.controller = usual_controller(hardware->bus.type);

	const struct controller *controller = &controllers[hardware->display.controller];

	if (!draft_origin(draft, &options[OPTION_ROM]) && !has_rom(controller, options[OPTION_ROM]))
		options[OPTION_ROM] = controller->first_rom;
	if (!options[OPTION_OSCILLATOR])
		options[OPTION_OSCILLATOR] = DEFAULT_OSCILLATOR_KHZ;
	if (!options[OPTION_BYTE_WAIT])
		options[OPTION_BYTE_WAIT] = DEFAULT_BYTE_WAIT_US;
	if (is_16x1(hardware) && options[OPTION_LAYOUT] == LAYOUT_AUTO)
		options[OPTION_LAYOUT] = LAYOUT_SPLIT;
}

static unsigned line_of(const struct draft *draft, unsigned option)
{
	return draft_line(draft, &draft->settings.hardware.display.options[option], NULL);
}

static void check_controller(struct draft *draft, const struct module_options *options)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const struct controller *controller = options->controller;
	const bool four_bit = bus->pins[PIN_D4].wired && !bus->pins[PIN_D0].wired;
	struct message roms = { 0 };

	for (enum rom_id rom = controller->first_rom; rom <= controller->last_rom; rom++)
		message_list(&roms, rom_names[rom]);
	if (!(controller->buses >> bus->type & 1))
		draft_error(draft, draft_line(draft, &display->controller, NULL),
			    "%s is an interface of the %s, which the %s lacks; name the controller "
			    "or the adapter that you have",
			    bus_names[bus->type], controllers[usual_controller(bus->type)].names[0],
			    controller->names[0]);
	if (!has_rom(controller, options->rom) &&
	    !draft_rejected(draft, &display->options[OPTION_ROM]))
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

static void check_size(struct draft *draft, const struct module_options *options)
{
	if (options->tall_font && (options->rows > 1 || options->split || options->graphic))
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
	if (hardware->bus.type != BUS_VIRTUAL)
		check_second_enable(draft, options.cols, options.rows);
}
