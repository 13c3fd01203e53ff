#include "driver/serial/options.h"

#include "config/boards.h"

#include <ctype.h>

enum { SERIAL_COLS_MIN = 8, SERIAL_ROWS_MAX = 4 };

/* Each is in the file of its maker. */
extern const struct serial_protocol matrix_orbital_protocol, adafruit_protocol, sure_protocol,
	crystalfontz_protocol;

#define SIX_KEYS .keys = { "Up", "Down", "Left", "Right", "Enter", "Escape" }, .first_key = 1
#define CRYSTALFONTZ_16X2                                                                          \
	&crystalfontz_protocol, 19200, 16, 2, ROM_A00, 32, 50, SIX_KEYS, .has_one_rom = true

/* clang-format off */
static const struct serial_display displays[] = {
	{ { "matrix-orbital" }, &matrix_orbital_protocol, 19200, 20, 4, ROM_A00, 50, 255, 0x99, 255,
	  .has_lettered_keys = true },
	{ { "matrix-orbital-vfd" }, &matrix_orbital_protocol, 19200, 20, 4, ROM_A00, 0, 0, 0x59, 3,
	  .has_lettered_keys = true, .self_lit = true, .has_reversible_levels = true },
	{ { "adafruit-usb" }, &adafruit_protocol, 9600, 16, 2, ROM_A00, 80, 255, 0x99, 255,
	  .has_color = true },
	{ { "sure" }, &sure_protocol, 9600, 20, 4, ROM_A00, 48, 255, 0x98, 255,
	  .least_level = 1, .takes_whole_rows = true, .lacks_cursor = true },
	{ { "cfa533" }, CRYSTALFONTZ_16X2 },
	{ { "cfa631" }, &crystalfontz_protocol, 115200, 20, 2, ROM_CFA635, 48, 254,
	  .keys = { "Up", "Enter", "Down", "Escape" }, .first_key = 13, .has_one_rom = true },
	{ { "cfa633" }, CRYSTALFONTZ_16X2 },
	{ { "cfa635" }, &crystalfontz_protocol, 115200, 20, 4, ROM_CFA635, 48, 254,
	  SIX_KEYS, .has_one_rom = true },
};
/* clang-format on */

const struct serial_display *serial_display_of(const struct display_settings *settings)
{
	return &displays[settings->controller];
}

/* In the order of enum rom_id. */
static const char *const rom_choices[] = { "a00", "a02" };

CHOICE_TYPE(rom_type, unsigned, rom_choices, NULL);

/* The level at which a VFD is brightest. The second choice is SERIAL_ZERO_IS_BRIGHTEST. */
static const char *const brightest_choices[] = { "3", "0" };

CHOICE_TYPE(brightest_type, unsigned, brightest_choices, NULL);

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

const struct key serial_keys[SERIAL_OPTION_COUNT] = {
	FAMILY_KEY("rom", rom_type, SERIAL_ROM, has_choice_of_rom),
	FAMILY_KEY("dimmable", option_switch_type, SERIAL_DIMMABLE, is_matrix_orbital),
	FAMILY_KEY("brightest", brightest_type, SERIAL_ZERO_IS_BRIGHTEST, has_reversible_levels),
};

enum rom_id serial_rom_of(const struct display_settings *settings)
{
	const struct serial_display *display = serial_display_of(settings);

	return display->has_one_rom ? display->rom : (enum rom_id)settings->options[SERIAL_ROM];
}

const char *const *serial_names(unsigned controller)
{
	return controller < COUNT_OF(displays) ? displays[controller].names : NULL;
}

unsigned serial_buses_of(unsigned controller)
{
	(void)controller;
	return 1U << BUS_VIRTUAL | 1U << BUS_SERIAL;
}

bool serial_has_size(unsigned cols, unsigned rows)
{
	return cols >= SERIAL_COLS_MIN && cols <= COLS_MAX && rows >= 1 && rows <= SERIAL_ROWS_MAX;
}

void serial_fill_defaults(struct draft *draft)
{
	struct hardware_settings *hardware = &draft->settings.hardware;
	struct display_settings *settings = &hardware->display;
	const struct serial_display *display = serial_display_of(settings);

	if (!draft_origin(draft, &settings->cols)) {
		settings->cols = display->cols;
		settings->rows = display->rows;
	}
	if (hardware->bus.type == BUS_SERIAL && !hardware->bus.speed_hz)
		hardware->bus.speed_hz = display->baud;
	draft_default(draft, &settings->options[SERIAL_DIMMABLE], true);
	draft_default(draft, &draft->settings.scene.percent[ADJUST_CONTRAST], display->contrast);
	settings->has_brightness =
		settings->options[SERIAL_DIMMABLE] || !is_matrix_orbital(hardware);
	settings->has_contrast = display->contrast;
	for (unsigned i = 0; !draft->lists_keys && i < SERIAL_KEYS_MAX && display->keys[i]; i++)
		board_add_key(&hardware->bus, display->keys[i], display->first_key + i);
}

static void check_key(struct draft *draft, const struct serial_display *display,
		      const struct key_wiring *key)
{
	const struct pin *pin = &key->pin;
	const int letter = toupper((unsigned char)*pin->line);
	struct message expected = message_format("it has none, so remove [keys]");
	unsigned count = 0;

	while (count < SERIAL_KEYS_MAX && display->keys[count])
		count++;

	bool is_key = pin->number >= display->first_key && pin->number < display->first_key + count;

	if (count)
		expected = message_format("expected %u to %u", display->first_key,
					  display->first_key + count - 1);
	if (display->has_lettered_keys) {
		is_key = letter >= 'A' && letter < 'A' + KEYS_MAX && !pin->line[1];
		expected = message_format("expected the letter that it sends, A to %c",
					  'A' + KEYS_MAX - 1);
	}
	if (pin->wired && (!is_key || pin->active_low))
		draft_error(draft, draft_line(draft, pin, NULL), "%s is not a key of the %s; %s",
			    key->name, display->names[0], expected.text);
}

void serial_check(struct draft *draft)
{
	const struct display_settings *settings = &draft->settings.hardware.display;
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const struct serial_display *display = serial_display_of(settings);

	for (size_t i = 0; bus->type == BUS_SERIAL && i < bus->key_count; i++)
		check_key(draft, display, &bus->keys[i]);
}
