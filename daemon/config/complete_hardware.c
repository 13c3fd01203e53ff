/*
 * A setting of the hardware has the value from the last of these that gives one:
 *
 *   1. the built-in defaults, in draft.c;
 *   2. the controller's row;
 *   3. the bus's row;
 *   4. the board's row;
 *   5. the file.
 *
 * The file has been read by now, and the draft notes what it gave. So fill_defaults() applies the
 * three rows in that order, and each leaves those fields alone. The family then does the same for
 * its own options. The rest of this file reports what cannot work.
 */
#include "config/steps.h"

#include "config/setting_table.h"

#include <string.h>

enum { ADDRESS_PINS = 0x07, CONTROLLER_I2C_TOP_HZ = 400000 };

static const struct {
	const char *usual;
	const char *numbered; /* what stands before a bare number, if one can be given */
} devices[] = {
	[LINK_NONE] = { .usual = "" },
	[LINK_GPIO] = { .usual = DEFAULT_GPIO_CHIPS, .numbered = "/dev/gpiochip" },
	[LINK_I2C] = { .usual = DEFAULT_I2C_DEVICE, .numbered = "/dev/i2c-" },
	[LINK_SPI] = { .usual = "/dev/spidev0.0" },
	/* A wrong guess would write to a console or a modem. */
	[LINK_SERIAL] = { .usual = "" },
	[LINK_USB] = { .usual = ANY_USB_PORT },
};

static void choose_bus(struct draft *draft, struct bus_settings *bus)
{
	const struct board *board = draft->board;
	const struct bus_type *boards_type = board ? &draft->context->buses[board->bus] : NULL;
	const bool is_given = draft_origin(draft, &bus->type);
	const unsigned wiring_line = MAX(draft_line(draft, bus->device, &bus->address),
					 draft_line(draft, &bus->pins[PIN_RS], &bus->pins[PIN_CS]));

	if (board && !is_given)
		bus->type = boards_type;
	else if (board && !*board->controller && !bus_is_virtual(bus) && bus->type != boards_type)
		draft_error(draft, draft_line(draft, &bus->type, NULL),
			    "the board %s has a %s; remove type", board->names[0],
			    boards_type->name);
	/* Without a type the virtual display would be used, though a real one was meant. */
	if (wiring_line && !is_given && !draft_origin(draft, &draft->board))
		draft_error(draft, wiring_line,
			    "the type of bus is missing; add a line such as \"type = pcf8574\" or "
			    "\"type = gpio\" to [bus]");
}

/* Takes the first controller of the default family that can be on the bus. */
static void choose_controller(struct hardware_settings *hardware)
{
	const struct controller_traits *controller;

	for (unsigned i = 0; (controller = hardware->display.family->controller_at(i)); i++) {
		if (controller_can_be_on(controller, hardware->bus.type)) {
			hardware->display.controller = i;
			return;
		}
	}
}

/* In a row of defaults, 0 means that the row gives none. */
static void offer(const struct draft *draft, struct field field, unsigned value)
{
	if (value)
		draft_default(draft, field, value);
}

static void apply_row(struct draft *draft, struct bus_settings *bus, const struct defaults *row)
{
	struct display_settings *display = &draft->settings.hardware.display;
	unsigned *percent = draft->settings.scene.percent;

	if (row->cols && !draft_origin(draft, &display->cols)) {
		display->cols = row->cols;
		display->rows = row->rows;
	}
	offer(draft, FIELD(percent[ADJUST_CONTRAST]), row->contrast);
	offer(draft, FIELD(percent[ADJUST_BRIGHTNESS]), row->brightness);
	offer(draft, FIELD(display->heal_ms), row->heal_ms);
	offer(draft, FIELD(bus->address), row->address);
	offer(draft, FIELD(bus->speed_hz), row->speed_hz);
	offer(draft, FIELD(bus->pause_ms), row->pause_ms);
	offer(draft, FIELD(bus->batches), row->batches);
	offer(draft, FIELD(bus->light_chip), row->light_chip);
}

static void apply_controller(struct draft *draft, struct bus_settings *bus)
{
	struct hardware_settings *hardware = &draft->settings.hardware;
	const struct controller_traits *controller = family_controller(&hardware->display);

	apply_row(draft, bus, &controller->defaults);
	if (controller_is_on(hardware, LINK_I2C))
		offer(draft, FIELD(bus->address), controller->i2c_address);
	else if (controller_is_on(hardware, bus->type->link))
		offer(draft, FIELD(bus->speed_hz), controller->speed_hz);
	bus->framing = controller->framing;
	bus->short_messages = controller->short_messages;
	hardware->display.has_contrast = controller->defaults.contrast || bus->type->has_levels;
	hardware->display.has_brightness = controller->defaults.brightness || bus->type->has_levels;
}

static void fill_defaults(struct draft *draft, struct bus_settings *bus)
{
	static const struct board no_board;
	const struct board *board = draft->board ? draft->board : &no_board;
	const char *numbered = devices[bus->type->link].numbered;

	apply_controller(draft, bus);
	apply_row(draft, bus, &bus->type->defaults);
	apply_row(draft, bus, &board->defaults);
	offer(draft, FIELD(bus->light_address), light_chips[bus->light_chip].address);
	/* A board's light address is that of its own light chip. */
	if (!draft_origin(draft, &bus->light_chip))
		offer(draft, FIELD(bus->light_address), board->light_address);
	if (!*bus->device)
		field_set_text(FIELD(bus->device),
			       *board->device ? board->device : devices[bus->type->link].usual);
	else if (numbered && !bus->device[strspn(bus->device, "0123456789")])
		field_set_text(FIELD(bus->device),
			       message_format("%s%s", numbered, bus->device).text);
	draft->settings.hardware.display.family->fill_defaults(draft, board);
}

static void drop_unused_settings(struct draft *draft)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;
	const struct setting *setting;

	for (size_t i = 0; (setting = setting_at(draft, i)); i++) {
		const struct field field = setting_field(setting, draft);
		const struct origin *origin = draft_origin(draft, field.at);

		if (!setting->applies || setting->applies(hardware))
			continue;
		if (origin && !field_is_zero(field) && !bus_is_virtual(&hardware->bus) &&
		    !draft_controller_is_unknown(draft))
			draft_warning(draft, origin->line,
				      "%s has no effect with a %ux%u %s on %s%s", origin->name,
				      hardware->display.cols, hardware->display.rows,
				      family_controller_name(&hardware->display),
				      hardware->bus.type->name,
				      setting->applies == hardware_has_brightness
					      ? "; to dim its backlight, set dimmer"
					      : "");
		memset(field.at, 0, field.size);
	}
}

/* Expanders answer at 0x20 to 0x27, except for the PCF8574A at 0x38 to 0x3f. */
static bool is_expander_address(unsigned address)
{
	return (address >= 0x20 && address <= 0x27) || (address >= 0x38 && address <= 0x3f);
}

static void check_address(struct draft *draft, struct bus_settings *bus)
{
	const unsigned line = draft_line(draft, &bus->address, NULL);
	const unsigned as_hex = bus->address / 10 * 16 + bus->address % 10;
	/* The lowest addresses are reserved, and 0 calls every device. */
	const enum log_level level = bus->address < 8 ? LEVEL_ERROR : LEVEL_WARNING;

	if (!line || draft_rejected(draft, &bus->address))
		return;
	if (bus->type->has_address_pins) {
		if (bus->address > 7 && (bus->address < 0x20 || bus->address > 0x27))
			draft_error(draft, line, "the %s's address is 0 to 7", bus->type->name);
		bus->address &= ADDRESS_PINS;
	} else if (bus->type->is_direct && bus->type->link == LINK_I2C) {
		if (bus->address < 0x3c || bus->address > 0x3f)
			report_at(
				draft->reporter, level, line,
				"0x%02x is an unusual address; controllers answer at 0x3c to 0x3f",
				bus->address);
	} else if (bus->type->link == LINK_I2C && !is_expander_address(bus->address)) {
		const unsigned meant = is_expander_address(as_hex) ? as_hex : bus->address / 2;
		struct message advice = { "glyphd --probe lists those that answer" };

		if (is_expander_address(meant))
			advice = message_format("did you mean 0x%02x?", meant);

		report_at(draft->reporter, level, line,
			  "0x%02x is not an address that a %s has; %s", bus->address,
			  bus->type->name, advice.text);
	}
}

static void check_lights(struct draft *draft, const struct bus_settings *bus)
{
	const char *dimmer = draft->settings.hardware.display.dimmer;

	if (*dimmer && *dimmer != '/' && strncmp(dimmer, "!/", 2) != 0)
		draft_error(draft, draft_line(draft, dimmer, NULL),
			    "dimmer needs a whole path, such as /sys/class/pwm/pwmchip0/pwm0 or "
			    "/sys/class/leds/NAME");
	if (bus->light_chip && (bus->light_address < 8 || bus->light_address == bus->address))
		draft_error(draft, draft_line(draft, &bus->light_address, &bus->address),
			    "0x%02x cannot be the light chip's address; a %s is usually at 0x%02x",
			    bus->light_address, light_chip_names[bus->light_chip],
			    light_chips[bus->light_chip].address);
}

static void check_speed(struct draft *draft, const struct bus_settings *bus)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;
	const struct controller_traits *controller = family_controller(&hardware->display);
	const bool is_own_spi = controller_is_on(hardware, LINK_SPI);
	const uint32_t top_hz = is_own_spi ? controller->spi_top_hz : bus->type->top_speed_hz;

	if (bus->type->link == LINK_SERIAL)
		return;
	if (controller_is_on(hardware, LINK_I2C) && bus->speed_hz > CONTROLLER_I2C_TOP_HZ &&
	    bus->speed_hz <= top_hz)
		draft_warning(draft, draft_line(draft, &bus->speed_hz, NULL),
			      "controllers are rated for 400 kHz at most; if the display is wrong, "
			      "slow the bus down");
	if (bus->speed_hz > top_hz)
		draft_error(draft, draft_line(draft, &bus->speed_hz, NULL),
			    "too fast for %s; expected at most %u",
			    is_own_spi ? controller->names[0] : bus->type->name, (unsigned)top_hz);
}

static void check_port(struct draft *draft, const struct bus_settings *bus)
{
	const enum link link = bus->type->link;

	if (link == LINK_SERIAL && *bus->device != '/')
		draft_error(draft, draft_line(draft, bus->device, &bus->type),
			    "%s needs the path of its port, such as device = /dev/ttyUSB0 or "
			    "/dev/ttyS1",
			    bus->type->name);
	if (link == LINK_SERIAL && bus->speed_hz && hardware_baud_code(bus->speed_hz) == B0)
		draft_error(draft, draft_line(draft, &bus->speed_hz, NULL),
			    "%u is not a valid baud rate; expected 1200, 2400, 4800, 9600, 19200, "
			    "38400, 57600 or 115200",
			    (unsigned)bus->speed_hz);
	if (link == LINK_USB && strchr(bus->device, '/'))
		draft_error(draft, draft_line(draft, bus->device, NULL),
			    "an lcd2usb has no path; remove device, or name its USB port as glyphd "
			    "--setup lists it, such as 1-1.2");
}

static void check_dc(struct draft *draft, const struct bus_settings *bus)
{
	const char *controller = family_controller_name(&draft->settings.hardware.display);
	const bool is_given = bus->pins[PIN_DC].wired || draft_rejected(draft, &bus->pins[PIN_DC]);

	if (!controller_is_on(&draft->settings.hardware, LINK_SPI) ||
	    is_given == (bus->framing == FRAMING_DC_PIN))
		return;
	if (is_given)
		draft_error(draft, draft_line(draft, &bus->pins[PIN_DC], &bus->type),
			    "the %s has no pin dc; remove it", controller);
	else
		draft_error(
			draft,
			draft_line(draft, &draft->settings.hardware.display.controller, &bus->type),
			"missing pin dc: on spi, the %s needs its D/C or RS on a GPIO line",
			controller);
}

static struct message controllers_on(const struct draft *draft, const struct bus_type *type)
{
	const struct controller_traits *controller;
	struct message names = { 0 };

	for (const struct family *const *family = draft->context->families; *family; family++)
		for (unsigned i = 0; (controller = (*family)->controller_at(i)); i++)
			if (controller_can_be_on(controller, type))
				message_list(&names, controller->names[0]);
	return names;
}

/* Lists the buses from the last row to the first, so that the commoner i2c comes before spi. */
static struct message buses_for(const struct draft *draft,
				const struct controller_traits *controller)
{
	struct message names = { 0 };

	for (const struct bus_type *type = draft->context->buses; type->name; type++)
		if (controller->interfaces & type->interface)
			names = message_format("%s%s%s", type->name, *names.text ? " or " : "",
					       names.text);
	return names;
}

static void check_interface(struct draft *draft, const struct bus_settings *bus)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const struct controller_traits *controller = family_controller(display);
	const unsigned line = draft_line(draft, &display->controller, &bus->type);
	const char *advice = bus->type->adapter_advice ? bus->type->adapter_advice : "";

	if (*advice && !draft_origin(draft, &display->controller))
		draft_error(draft, line,
			    "%s is a controller's own interface, so name a board, or one of these "
			    "controllers: %s%s",
			    bus->type->name, controllers_on(draft, bus->type).text, advice);
	else if (controller_can_be_on(controller, bus->type))
		return;
	/* Users often mistake one controller of the HD44780's family for another. */
	else if (display->family == draft->context->families[0])
		draft_error(draft, line,
			    "%s is an interface of the %s, which the %s lacks; name the controller "
			    "or the adapter that you have%s",
			    bus->type->name, controllers_on(draft, bus->type).text,
			    controller->names[0], advice);
	else
		draft_error(draft, draft_line(draft, &bus->type, &draft->board),
			    "the %s cannot be on %s; use type = %s", controller->names[0],
			    bus->type->name, buses_for(draft, controller).text);
}

static void check_input(struct draft *draft)
{
	const struct input_settings *input = &draft->settings.input;
	const struct origin *origin =
		draft_origin(draft, input->name_count ? (const void *)input->names : &input->grab);

	if (origin && !draft_origin(draft, input->devices))
		draft_warning(draft, origin->line, "%s has no effect without a device in [input]",
			      origin->name);
}

void complete_hardware(struct draft *draft)
{
	const struct family *family = draft->settings.hardware.display.family;
	struct bus_settings *bus = &draft->settings.hardware.bus;

	choose_bus(draft, bus);
	if (!draft_origin(draft, &draft->settings.hardware.display.controller))
		choose_controller(&draft->settings.hardware);
	fill_defaults(draft, bus);
	drop_unused_settings(draft);
	complete_wiring(draft);
	check_address(draft, bus);
	check_port(draft, bus);
	check_lights(draft, bus);
	check_input(draft);
	if (draft_controller_is_unknown(draft))
		return;
	check_speed(draft, bus);
	check_dc(draft, bus);
	check_interface(draft, bus);
	if (family->check)
		family->check(draft);
}
