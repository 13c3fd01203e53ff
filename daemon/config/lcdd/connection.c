/* Reads the bus and the wiring from an LCDd.conf's [hd44780], for each ConnectionType. */
#include "config/lcdd/section.h"

#include "config/boards.h"

#include <string.h>

enum { PCA9554_FLAG = 0x80 };

struct lcdd_connection {
	const struct lcdd_section *section;
	struct draft *draft;
	struct bus_settings *bus;
	struct origin origin; /* of ConnectionType */
	bool switches_light;
};

static const char *const i2c_settings[PIN_COUNT] = {
	[PIN_RS] = "i2c_line_RS", [PIN_RW] = "i2c_line_RW",	   [PIN_E] = "i2c_line_EN",
	[PIN_D4] = "i2c_line_D4", [PIN_D5] = "i2c_line_D5",	   [PIN_D6] = "i2c_line_D6",
	[PIN_D7] = "i2c_line_D7", [PIN_BACKLIGHT] = "i2c_line_BL",
};

static const char *const gpio_settings[PIN_COUNT] = {
	[PIN_RS] = "pin_RS",  [PIN_RW] = "pin_RW", [PIN_E] = "pin_EN",
	[PIN_E2] = "pin_EN2", [PIN_D4] = "pin_D4", [PIN_D5] = "pin_D5",
	[PIN_D6] = "pin_D6",  [PIN_D7] = "pin_D7", [PIN_BACKLIGHT] = "pin_BL",
};

/* These are LCDd's default pins on a Raspberry Pi. R/W has none. */
static const unsigned pi_pins[PIN_COUNT] = {
	[PIN_RS] = 7,  [PIN_E] = 8,   [PIN_E2] = 22, [PIN_D4] = 25,
	[PIN_D5] = 24, [PIN_D6] = 23, [PIN_D7] = 18, [PIN_BACKLIGHT] = 17,
};

static void reject(const struct lcdd_connection *connection, const void *field,
		   const struct entry *entry, const char *advice)
{
	draft_error(connection->draft, entry->line, "bad value \"%.60s\" for %s; %s",
		    entry->value.text, entry->name.text, advice);
	draft_note(connection->draft, field, entry_origin(entry))->rejected = true;
}

static void read_device(const struct lcdd_connection *connection, const char *setting,
			const char *fallback)
{
	const struct entry *entry = lcdd_find(connection->section, setting);

	field_set_text(FIELD(connection->bus->device), fallback);
	if (entry)
		draft_set(connection->draft, &text_type, FIELD(connection->bus->device),
			  entry_origin(entry), entry->value);
}

static void read_address(const struct lcdd_connection *connection, bool required)
{
	const struct entry *entry = lcdd_find(connection->section, "Port");
	unsigned *address = &connection->bus->address;
	long port;

	if (!entry) {
		if (required)
			draft_error(connection->draft, connection->origin.line,
				    "Port is missing; it is the I2C address, such as Port=0x27");
	} else if (!lcdd_read_number(entry->value.text, &port) || port < 0 || port > UINT8_MAX ||
		   (port & ~PCA9554_FLAG) > I2C_ADDRESS_MAX) {
		reject(connection, address, entry, "expected the I2C address, such as 0x27");
	} else if (port & PCA9554_FLAG) {
		reject(connection, address, entry,
		       "0x80 added to the address selects a PCA9554, which glyphd "
		       "lacks; it has the PCF8574, MCP23008 and MCP23017");
	} else {
		*address = (unsigned)port;
		connection->bus->address_was_decimal = *entry->value.text != '0';
		draft_note(connection->draft, address, entry_origin(entry));
	}
}

/* Reads a pin that is given as a mask. Returns whether the file has the setting. */
static bool read_mask(const struct lcdd_connection *connection, enum pin_role role)
{
	const struct entry *entry = lcdd_find(connection->section, i2c_settings[role]);
	struct pin *pin = &connection->bus->pins[role];
	long mask;

	if (!entry)
		return false;
	memset(pin, 0, sizeof(*pin));
	draft_note(connection->draft, pin, entry_origin(entry));
	if (!lcdd_read_number(entry->value.text, &mask) || mask < 0 || mask > UINT8_MAX ||
	    (mask & (mask - 1)) || (!mask && role != PIN_RW && role != PIN_BACKLIGHT)) {
		reject(connection, pin, entry,
		       "expected a mask of one bit: 0x01, 0x02, 0x04 ... 0x80");
	} else if (mask) {
		pin->wired = true;
		pin->number = (unsigned)ffsl(mask) - 1;
	}
	return true;
}

/* LCDd works without R/W and the backlight, so their defaults give way to pins in the file. */
static void drop_displaced_default(const struct lcdd_connection *connection, enum pin_role role)
{
	struct pin *pins = connection->bus->pins;

	for (size_t other = 0; other < PIN_COUNT; other++)
		if (other != role && pins[other].wired && pins[other].number == pins[role].number &&
		    !draft_origin(connection->draft, &pins[role]))
			memset(&pins[role], 0, sizeof(*pins));
}

static void keep_unswitched_light_on(const struct lcdd_connection *connection)
{
	struct scene_settings *scene = &connection->draft->settings.scene;

	/* A VFD is switched by its brightness. */
	const bool dims =
		scene->percent[ADJUST_OFF_BRIGHTNESS] != scene->percent[ADJUST_BRIGHTNESS] &&
		draft_origin(connection->draft, &scene->percent[ADJUST_BRIGHTNESS]);

	if (!connection->switches_light && !scene->light_is_power && !dims)
		scene->backlight = CHOICE_ON;
}

static void read_i2c(const struct lcdd_connection *connection)
{
	const struct board *assumed = board_named("electrofun");
	struct pin *light = &connection->bus->pins[PIN_BACKLIGHT];
	bool any_given = false;

	connection->draft->pin_settings = i2c_settings;
	connection->draft->pins_are_masks = true;
	read_device(connection, "Device", "/dev/i2c-0");
	read_address(connection, true);
	for (enum pin_role role = 0; role < PIN_COUNT; role++)
		if (i2c_settings[role]) {
			board_wire(&connection->bus->pins[role], assumed->pins[role]);
			any_given |= read_mask(connection, role);
		}
	drop_displaced_default(connection, PIN_RW);
	drop_displaced_default(connection, PIN_BACKLIGHT);
	if (!any_given)
		draft_warning(
			connection->draft, connection->origin.line,
			"with no i2c_line_* keys, LCDd's wiring is assumed: D4-D7 on P0-P3, RS P4, "
			"RW P5, EN P6, backlight P7. If the display stays blank, it is probably "
			"the common backpack: add i2c_line_RS=0x01, i2c_line_RW=0x02, "
			"i2c_line_EN=0x04, i2c_line_BL=0x08, i2c_line_D4=0x10, i2c_line_D5=0x20, "
			"i2c_line_D6=0x40, i2c_line_D7=0x80 and BacklightInvert=yes, or use a "
			"glyphd.conf with board = ywrobot");

	/* To LCDd, low is lit unless inverted, and a light that it does not switch stays high. */
	light->active_low = light->wired && connection->switches_light &&
			    !lcdd_switch(connection->section, "BacklightInvert", false);
	keep_unswitched_light_on(connection);
}

static bool is_wanted(const struct lcdd_connection *connection, enum pin_role role)
{
	if (role == PIN_E2)
		return lcdd_has_two_controllers(connection->draft);
	return gpio_settings[role] && (role != PIN_BACKLIGHT || connection->switches_light);
}

static void read_gpio_pin(const struct lcdd_connection *connection, const struct entry *entry,
			  struct pin *pin)
{
	long number;

	draft_note(connection->draft, pin, entry_origin(entry));
	if (!lcdd_read_number(entry->value.text, &number) || number > UINT16_MAX) {
		reject(connection, pin, entry, "expected a GPIO number");
	} else if (number >= 0) {
		pin->wired = true;
		pin->number = (unsigned)number;
	}
}

static void read_gpio_pins(const struct lcdd_connection *connection)
{
	const struct entry *invert = lcdd_find(connection->section, "BacklightInvert");

	connection->draft->pin_settings = gpio_settings;
	for (enum pin_role role = 0; role < PIN_COUNT; role++) {
		if (!is_wanted(connection, role))
			continue;

		const struct entry *entry = lcdd_find(connection->section, gpio_settings[role]);

		if (entry)
			read_gpio_pin(connection, entry, &connection->bus->pins[role]);
	}
	if (connection->switches_light &&
	    lcdd_switch(connection->section, "BacklightInvert", false))
		draft_warning(connection->draft, invert->line,
			      "BacklightInvert is for i2c only, as in LCDd; for an active-low pin, "
			      "convert this file with --check and write \"backlight = !PIN\"");
}

/* Some distributions patched the driver to take RS=25 for pin_RS=25. */
static void read_bare_pin(const struct lcdd_connection *connection, enum pin_role role)
{
	const struct entry *entry =
		lcdd_find(connection->section, gpio_settings[role] + strlen("pin_"));

	if (!entry) {
		connection->bus->pins[role].wired = pi_pins[role] != 0;
		connection->bus->pins[role].number = pi_pins[role];
		return;
	}
	draft_warning(connection->draft, entry->line,
		      "%s is taken as %s, though stock LCDd ignores it; rename or remove it",
		      entry->name.text, gpio_settings[role]);
	read_gpio_pin(connection, entry, &connection->bus->pins[role]);
}

static void read_raspberrypi(const struct lcdd_connection *connection)
{
	field_set_text(FIELD(connection->bus->device), PI_CHIPS);
	read_gpio_pins(connection);
	for (enum pin_role role = 0; role < PIN_COUNT; role++)
		if (is_wanted(connection, role) &&
		    !draft_origin(connection->draft, &connection->bus->pins[role]))
			read_bare_pin(connection, role);
}

static void read_gpiod(const struct lcdd_connection *connection)
{
	read_device(connection, "gpiochip", "");
	read_gpio_pins(connection);
	if (!lcdd_find(connection->section, "gpiochip"))
		draft_error(connection->draft, connection->origin.line,
			    "gpiochip is missing; add a line such as gpiochip=/dev/gpiochip0");
}

static void read_system_wide(const struct lcdd_connection *connection)
{
	struct bus_settings *bus = connection->bus;

	/* LCDproc's manual names a chip under this type too, and then means offsets. */
	if (lcdd_find(connection->section, "gpiochip")) {
		read_gpiod(connection);
		return;
	}
	read_gpio_pins(connection);
	for (struct pin *pin = bus->pins; pin < bus->pins + PIN_COUNT; pin++) {
		if (!pin->wired)
			continue;
		if (!gpio_number_resolve(connection->draft->context->flags->gpio_class, pin->number,
					 pin)) {
			draft_error(connection->draft, draft_line(connection->draft, pin, NULL),
				    "no chip in /sys/class/gpio has the system-wide number %u; set "
				    "ConnectionType=gpiod and gpiochip=/dev/gpiochipN, and give "
				    "each pin as its offset on that chip (gpioinfo lists them)",
				    pin->number);
			return;
		}
		if (!*bus->device)
			field_set_text(FIELD(bus->device), pin->chip);
		if (strcmp(bus->device, pin->chip) == 0)
			field_set_text(FIELD(pin->chip), "");
	}
}

/*
 * Adds a key, named by the setting that is prefix followed by number. If the file lacks that
 * setting, the key is named letter, or left out if letter is 0.
 */
static void read_key(const struct lcdd_connection *connection, const char *prefix, unsigned number,
		     char letter, struct board_pin pin)
{
	const struct entry *entry =
		lcdd_find(connection->section, message_format("%s%u", prefix, number).text);
	const char usual_name[] = { letter, '\0' };
	struct key_wiring *key =
		entry || letter ? board_add_key(connection->bus, usual_name, pin) : NULL;

	if (key && entry)
		draft_set(connection->draft, &text_type, FIELD(key->name), entry_origin(entry),
			  entry->value);
}

static void read_board(const struct lcdd_connection *connection, const char *name,
		       const char *prefix, const char letters[BOARD_KEYS_MAX])
{
	const struct board *board = board_named(name);

	read_device(connection, "Device", board->device);
	keep_unswitched_light_on(connection);
	if (!lcdd_switch(connection->section, "Keypad", false))
		return;
	for (unsigned i = 0; i < BOARD_KEYS_MAX && *board->keys[i].name; i++)
		read_key(connection, prefix, i + 1, letters[i], board->keys[i].pin);
}

static void read_piplate(const struct lcdd_connection *connection)
{
	read_board(connection, "piplate", "KeyDirect_", (char[BOARD_KEYS_MAX]){ "ABCDE" });
	read_address(connection, false);
}

static void read_pifacecad(const struct lcdd_connection *connection)
{
	read_board(connection, "pifacecad", "KeyMatrix_1_", (char[BOARD_KEYS_MAX]){ "147*" });
}

/* LCDd writes 1 or 0 to BacklightDevice. If that file is a light's, its folder is a dimmer. */
static void read_spi(const struct lcdd_connection *connection)
{
	const struct entry *light = lcdd_find(connection->section, "BacklightDevice");
	char *dimmer = connection->draft->settings.hardware.display.dimmer;

	read_device(connection, "Device", "/dev/spidev0.0");
	if (!light || !connection->switches_light)
		return;
	if (strcmp(basename(light->value.text), "brightness") == 0 &&
	    strlen(light->value.text) < PATH_SIZE)
		memcpy(dimmer, light->value.text,
		       (size_t)(basename(light->value.text) - light->value.text));
	if (*dimmer)
		lcdd_read_brightness(connection->section, LEVEL_FULL, 0);
	else
		draft_warning(connection->draft, light->line,
			      "BacklightDevice works only as the file brightness of an LED or a "
			      "backlight; for a GPIO line, convert this file with --check and set "
			      "[pins] backlight");
}

/* The settings PREFIX1, PREFIX2... name the adapter's keys, which by default are A, B... */
static void read_numbered_keys(const struct lcdd_connection *connection, const char *prefix)
{
	connection->draft->lists_keys = true;
	if (!lcdd_switch(connection->section, "Keypad", false))
		return;
	for (unsigned i = 0; connection->bus->type->keys.names[i]; i++)
		read_key(connection, prefix, i + 1, (char)('A' + i),
			 (struct board_pin){ .wired = true, .number = i + 1 });
}

static void read_lcdserializer(const struct lcdd_connection *connection)
{
	lcdd_read_port(connection->section, "/dev/lcd");
}

static void read_ezio(const struct lcdd_connection *connection)
{
	read_lcdserializer(connection);
	read_numbered_keys(connection, "KeyMatrix_4_");
}

static void read_lcd2usb(const struct lcdd_connection *connection)
{
	keep_unswitched_light_on(connection);
	lcdd_read_contrast(connection->section, USUAL_CONTRAST);
	lcdd_read_brightness(connection->section, USUAL_BRIGHTNESS, USUAL_OFF_BRIGHTNESS);
	lcdd_set(connection->draft, "batch",
		 lcdd_switch(connection->section, "DisableBuffer", false) ? "no" : "yes", NULL);
	read_numbered_keys(connection, "KeyDirect_");
}

/* Backlight is a yes or no, or a list of the ways to switch it, of which a pin is "external". */
static bool switches_light(const struct lcdd_section *driver)
{
	const struct entry *first = lcdd_find(driver, "Backlight");
	const struct named_value *said =
		first ? named_value_find(value_switch_words, first->value.text) : NULL;

	return said ? said->value : lcdd_lists(driver, "Backlight", "external");
}

static void warn_of_dropped_settings(const struct lcdd_section *driver)
{
	static const struct {
		const char *setting, *reason;
	} dropped[] = {
		{ "OutputPort", "glyphd drives no output pins" },
		{ "RefreshDisplay", "self-repair rewrites the text every 2 s, or 30 s on an EZIO" },
		{ "KeepAliveDisplay",
		  "self-repair writes to the display every 2 s, or 30 s on an EZIO" },
		{ "BacklightCmdOn", "glyphd sends no commands of your own" },
		{ "BacklightCmdOff", "glyphd sends no commands of your own" },
	};

	for (size_t i = 0; i < COUNT_OF(dropped); i++)
		lcdd_warn_if_used(driver, dropped[i].setting, dropped[i].reason);
	if (!driver->draft->settings.hardware.bus.key_count)
		lcdd_warn_if_used(driver, "Keypad", "glyphd reads no keys on this ConnectionType");
	if (!lcdd_switch(driver, "Lastline", true))
		draft_warning(driver->draft, lcdd_find(driver, "Lastline")->line,
			      "Lastline is ignored; bars and icons use all eight rows of a cell");
}

void lcdd_read_hd44780(const struct lcdd_section *driver, struct origin chosen_at)
{
	static const struct {
		const char *name;
		enum bus_id bus;
		void (*read)(const struct lcdd_connection *connection);
	} types[] = {
		{ "i2c", BUS_PCF8574, read_i2c },
		{ "raspberrypi", BUS_GPIO, read_raspberrypi },
		{ "gpio", BUS_GPIO, read_system_wide },
		{ "ugpio", BUS_GPIO, read_system_wide },
		{ "gpiod", BUS_GPIO, read_gpiod },
		{ "spi", BUS_SPI, read_spi },
		{ "piplate", BUS_MCP23017, read_piplate },
		{ "pifacecad", BUS_MCP23S17, read_pifacecad },
		{ "lcd2usb", BUS_LCD2USB, read_lcd2usb },
		{ "ezio", BUS_EZIO, read_ezio },
		{ "lcdserializer", BUS_LCDSERIALIZER, read_lcdserializer },
	};
	const struct entry *entry = lcdd_find(driver, "ConnectionType");
	const char *name = entry ? entry->value.text : "4bit";
	const struct lcdd_connection connection = {
		.section = driver,
		.draft = driver->draft,
		.bus = &driver->draft->settings.hardware.bus,
		.origin = entry ? entry_origin(entry) : chosen_at,
		.switches_light = switches_light(driver),
	};

	for (size_t i = 0; i < COUNT_OF(types); i++)
		if (strcasecmp(types[i].name, name) == 0) {
			draft_set_bus(driver->draft, types[i].bus, connection.origin);
			lcdd_read_display(driver);
			types[i].read(&connection);
			warn_of_dropped_settings(driver);
			return;
		}
	draft_error(driver->draft, connection.origin.line,
		    "glyphd has no ConnectionType \"%.60s\"%s; it has " CONNECTIONS, name,
		    entry ? "" : " (LCDd's default, the parallel port)");
}
