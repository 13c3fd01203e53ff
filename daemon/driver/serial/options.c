/* The table of serial displays, and this family's own settings in [display]. */
#include "driver/serial/serial.h"

enum { SERIAL_ROWS_MAX = 4 };

/* These are defined in matrix_orbital.c and crystalfontz.c. */
extern const struct serial_protocol matrix_orbital_protocol, adafruit_protocol, sure_protocol,
	crystalfontz_protocol;

/* clang-format off */
#define TRAITS(name, ...) .traits = { .names = { name }, .interfaces = INTERFACE_UART, __VA_ARGS__ }
#define SIX_KEYS .keys = { .first = 1, .names = { "Up", "Down", "Left", "Right", "Enter", "Escape" } }
#define CRYSTALFONTZ .protocol = &crystalfontz_protocol, .has_one_rom = true
#define CRYSTALFONTZ_16X2(name) CRYSTALFONTZ, .rom = ROM_A00, .contrast_max = 50, \
	TRAITS(name, .speed_hz = 19200, .defaults = { .cols = 16, .rows = 2, .contrast = 32 }, \
	       SIX_KEYS)

static const struct serial_display displays[] = {
	{ TRAITS("matrix-orbital", .speed_hz = 19200, .defaults.contrast = 50,
		 .has_lettered_keys = true), .protocol = &matrix_orbital_protocol,
	  .contrast_max = 255, .brightness_command = 0x99, .brightness_max = 255 },
	{ TRAITS("matrix-orbital-vfd", .speed_hz = 19200, .has_lettered_keys = true),
	  .protocol = &matrix_orbital_protocol, .brightness_command = 0x59, .brightness_max = 3,
	  .self_lit = true, .has_reversible_levels = true },
	{ TRAITS("adafruit-usb", .speed_hz = 9600,
		 .defaults = { .cols = 16, .rows = 2, .contrast = 80 }),
	  .protocol = &adafruit_protocol, .has_color = true,
	  .contrast_max = 255, .brightness_command = 0x99, .brightness_max = 255 },
	{ TRAITS("sure", .speed_hz = 9600, .defaults.contrast = 48), .protocol = &sure_protocol,
	  .contrast_max = 255, .brightness_command = 0x98, .brightness_max = 255,
	  .least_level = 1, .takes_whole_rows = true, .lacks_cursor = true },
	{ CRYSTALFONTZ_16X2("cfa533") },
	{ TRAITS("cfa631", .speed_hz = 115200, .defaults = { .cols = 20, .rows = 2, .contrast = 48 },
		 .keys = { .first = 13, .names = { "Up", "Enter", "Down", "Escape" } }),
	  CRYSTALFONTZ, .rom = ROM_CFA635, .contrast_max = 254 },
	{ CRYSTALFONTZ_16X2("cfa633") },
	{ TRAITS("cfa635", .speed_hz = 115200, .defaults = { .cols = 20, .rows = 4, .contrast = 48 },
		 SIX_KEYS),
	  CRYSTALFONTZ, .rom = ROM_CFA635, .contrast_max = 254 },
};
/* clang-format on */

const struct serial_display *serial_display_of(const struct display_settings *settings)
{
	return &displays[settings->controller];
}

/* These names are in the order of enum rom_id. */
static const char *const rom_choices[] = { "a00", "a02" };

static const struct value_type rom_type = { CHOICE(rom_choices) };

/* The setting brightest names the level at which a VFD is brightest. */
static const char *const brightest_choices[] = { "3", "0" };

static const struct value_type brightest_type = { CHOICE(brightest_choices) };

static bool has_reversible_levels(const struct hardware_settings *hardware)
{
	return serial_display_of(&hardware->display)->has_reversible_levels;
}

static bool has_choice_of_rom(const struct hardware_settings *hardware)
{
	return !serial_display_of(&hardware->display)->has_one_rom;
}

static bool is_matrix_orbital(const struct hardware_settings *hardware)
{
	return serial_display_of(&hardware->display)->protocol == &matrix_orbital_protocol;
}

_Static_assert(sizeof(struct serial_options) <= FAMILY_OPTIONS_SIZE, "the options must fit");

#define OPTION(name, type, member, applies)                                                        \
	FAMILY_SETTING(name, type, struct serial_options, member, applies)

static const struct setting own_settings[] = {
	OPTION("rom", rom_type, rom, has_choice_of_rom),
	OPTION("dimmable", switch_type, dimmable, is_matrix_orbital),
	OPTION("brightest", brightest_type, zero_is_brightest, has_reversible_levels),
};

const struct serial_options *serial_options_of(const struct display_settings *settings)
{
	return (const void *)settings->options;
}

enum rom_id serial_rom_of(const struct display_settings *settings)
{
	const struct serial_display *display = serial_display_of(settings);

	return display->has_one_rom ? display->rom : serial_options_of(settings)->rom;
}

static const struct controller_traits *controller_at(unsigned index)
{
	return index < COUNT_OF(displays) ? &displays[index].traits : NULL;
}

static void fill_defaults(struct draft *draft, const struct board *board)
{
	struct hardware_settings *hardware = &draft->settings.hardware;
	struct serial_options *options = (void *)hardware->display.options;

	(void)board;
	draft_default(draft, FIELD(options->dimmable), true);
	hardware->display.has_brightness = options->dimmable || !is_matrix_orbital(hardware);
}

const struct family serial_family = {
	.driver = &serial_driver,
	.controller_at = controller_at,
	.cols_max = COLS_MAX,
	.rows_max = SERIAL_ROWS_MAX,
	.size_examples = "16x2 or 20x4",
	.settings = own_settings,
	.setting_count = COUNT_OF(own_settings),
	.fill_defaults = fill_defaults,
};
