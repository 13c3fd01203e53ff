#include "config/module.h"

#include "config/boards.h"
#include "config/keys.h"
#include "config/wiring.h"

#include <string.h>

enum { WS0010_BYTE_WAIT_US = 100, GRAPHIC_COLS_MAX = 20, ADDRESS_PINS = 0x07 };

static const char *const default_devices[] = {
	[LINK_NONE] = "",
	[LINK_GPIO] = PI_CHIPS ",/dev/gpiochip0",
	[LINK_I2C] = "/dev/i2c-1",
	[LINK_SPI] = "/dev/spidev0.0",
};

static void choose_type(struct draft *draft)
{
	struct bus_settings *bus = &draft->settings.hardware.bus;
	const bool given = draft_origin(draft, &bus->type),
		   usable = !draft_rejected(draft, &bus->type);

	if (draft->board && !given)
		bus->type = draft->board->type;
	else if (draft->board && usable && bus->type != BUS_VIRTUAL &&
		 bus->type != draft->board->type)
		report_error(draft->reporter, draft_line(draft, &bus->type, NULL),
			     "the board %s has a %s; remove type", draft->board->names[0],
			     bus_names[draft->board->type]);
	if (given || draft_origin(draft, &draft->board))
		return;

	/* With no word of a type, the virtual module would hide that a real one was meant. */
	const unsigned line = MAX(draft_line(draft, bus->device, &bus->address),
				  draft_line(draft, &bus->pins[PIN_RS], &bus->pins[PIN_CS]));

	if (line)
		report_error(draft->reporter, line,
			     "the type of bus is missing; add a line such as \"type = pcf8574\" or "
			     "\"type = gpio\" to [bus]");
}

/* A bare number stands for the device node of that number. */
static void expand_device_number(struct field device, enum link link)
{
	const char *text = device.at;
	struct message path = { 0 };

	if (!*text || text[strspn(text, "0123456789")] || (link != LINK_GPIO && link != LINK_I2C))
		return;
	message_add(&path, link == LINK_GPIO ? "/dev/gpiochip%s" : "/dev/i2c-%s", text);
	store_text(device, path.text);
}

static void fill_defaults(struct draft *draft)
{
	struct display_settings *display = &draft->settings.hardware.display;
	struct bus_settings *bus = &draft->settings.hardware.bus;
	const struct bus_traits *traits = &bus_traits[bus->type];

	if (traits->ws0010_only && !draft_origin(draft, &display->controller))
		display->controller = CONTROLLER_WS0010;
	if (display->controller == CONTROLLER_WS0010 && !draft_origin(draft, &display->rom))
		display->rom = ROM_FT00;
	if (!display->byte_wait_us)
		display->byte_wait_us = WS0010_BYTE_WAIT_US;
	if (!*bus->device)
		store_text(FIELD(bus->device), draft->board && draft->board->device
						       ? draft->board->device
						       : default_devices[traits->link]);
	expand_device_number(FIELD(bus->device), traits->link);
	if (!draft_origin(draft, &bus->address) || draft_rejected(draft, &bus->address))
		bus->address = traits->address;
	display->split =
		display->cols == 16 && display->rows == 1 && draft->layout != LAYOUT_LINEAR;
}

static void drop_idle_keys(struct draft *draft)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;

	for (const struct key *key = config_keys; key->name; key++) {
		const struct field field = key_field(key, draft);
		const struct origin *origin = draft_origin(draft, field.at);

		if (!key->applies || key->applies(hardware))
			continue;
		if (origin && !field_is_zero(field) && hardware->bus.type != BUS_VIRTUAL)
			report_warning(draft->reporter, origin->line,
				       "%s has no effect with a %ux%u %s on %s", origin->name,
				       hardware->display.cols, hardware->display.rows,
				       controller_names[hardware->display.controller],
				       bus_names[hardware->bus.type]);
		memset(field.at, 0, field.size);
	}
}

static void check_controller(struct draft *draft)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const bool is_ws0010 = display->controller == CONTROLLER_WS0010;
	const char *name = controller_names[display->controller];
	const unsigned rom_line = draft_line(draft, &display->rom, NULL);

	if (!is_ws0010 && bus_traits[bus->type].ws0010_only)
		report_error(
			draft->reporter, draft_line(draft, &display->controller, NULL),
			"%s is an interface of the ws0010, which the %s lacks; name the controller "
			"or the adapter that you have",
			bus_names[bus->type], name);
	if (is_ws0010 != (display->rom >= ROM_FT00) && !draft_rejected(draft, &display->rom))
		report_error(draft->reporter, rom_line, "the %s has no ROM %s; expected one of: %s",
			     name, rom_names[display->rom],
			     is_ws0010 ? "ft00, ft01, ft10, ft11" : "a00, a02, 0b, 0t");
	if (display->graphic && !is_ws0010)
		report_error(draft->reporter, draft_line(draft, &display->graphic, NULL),
			     "the %s has no graphic mode; it needs controller = ws0010", name);

	const bool is_4_bit = bus->pins[PIN_D4].wired && !bus->pins[PIN_D0].wired;

	if (is_ws0010 && is_4_bit && (display->rom == ROM_FT01 || display->rom == ROM_FT11))
		report_warning(
			draft->reporter, rom_line,
			"the vendor forbids the font table %s on a 4-bit bus; if letters come "
			"out wrong, use ft00 or ft10",
			rom_names[display->rom]);
}

static void check_glass(struct draft *draft)
{
	const struct display_settings *display = &draft->settings.hardware.display;

	if (display->tall_font && (display->rows > 1 || display->split || display->graphic))
		report_error(
			draft->reporter, draft_line(draft, &display->tall_font, NULL),
			"the 5x10 font needs one row in text mode, and on a 16x1 layout = linear");
	if (display->graphic && (display->rows > 2 || display->cols > GRAPHIC_COLS_MAX))
		report_error(draft->reporter, draft_line(draft, &display->graphic, NULL),
			     "graphic mode has 100x16 dots, so the size can be 20x2 at most");
}

/* The chips answer at 0x20 to 0x27, and the PCF8574A at 0x38 to 0x3f. */
static bool is_expander_address(unsigned address)
{
	return (address | ADDRESS_PINS) == 0x27 || (address | ADDRESS_PINS) == 0x3f;
}

static void check_address(struct draft *draft)
{
	struct bus_settings *bus = &draft->settings.hardware.bus;
	const unsigned line = draft_line(draft, &bus->address, NULL);
	const unsigned as_hex = bus->address / 10 * 16 + bus->address % 10;

	if (bus->type == BUS_MCP23S17) {
		if ((bus->address | 0x27) != 0x27)
			report_error(draft->reporter, line, "the mcp23s17's address is 0 to 7");
		bus->address &= ADDRESS_PINS;
	} else if (bus_traits[bus->type].link == LINK_I2C && !is_expander_address(bus->address)) {
		struct message advice = { 0 };

		if (is_expander_address(as_hex) || is_expander_address(bus->address / 2))
			message_add(&advice, "did you mean 0x%02x?",
				    is_expander_address(as_hex) ? as_hex : bus->address / 2);
		else
			message_add(&advice, "glyphd --probe lists those that answer");
		/* The lowest addresses are reserved, and 0 calls every device. */
		report_at(draft->reporter, bus->address < 8 ? LEVEL_ERROR : LEVEL_WARNING, line,
			  "0x%02x is not an address that a %s has; %s", bus->address,
			  bus_names[bus->type], advice.text);
	}
}

static void check_speed(struct draft *draft)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;

	if (bus->speed_hz > bus_traits[bus->type].top_speed_hz)
		report_error(draft->reporter, draft_line(draft, &bus->speed_hz, NULL),
			     "too fast for %s; expected at most %u", bus_names[bus->type],
			     (unsigned)bus_traits[bus->type].top_speed_hz);
}

void module_complete(struct draft *draft)
{
	const struct display_settings *display = &draft->settings.hardware.display;

	choose_type(draft);
	fill_defaults(draft);
	drop_idle_keys(draft);
	wiring_complete(draft);
	check_address(draft);
	check_speed(draft);
	if (!draft_rejected(draft, &display->controller))
		check_controller(draft);
	if (!draft_rejected(draft, &display->cols))
		check_glass(draft);
}
