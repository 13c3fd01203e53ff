#include "config/steps.h"

#include "config/boards.h"
#include "config/keys.h"
#include "config/light_chips.h"

#include <string.h>

enum { ADDRESS_PINS = 0x07, CONTROLLER_I2C_TOP_HZ = 400000 };

static const char *const default_devices[] = {
	[LINK_NONE] = "",
	[LINK_GPIO] = (DEFAULT_GPIO_CHIPS),
	[LINK_I2C] = DEFAULT_I2C_DEVICE,
	[LINK_SPI] = "/dev/spidev0.0",
	/* A wrong guess would write to a console or a modem. */
	[LINK_SERIAL] = "",
	[LINK_USB] = ANY_USB_PORT,
};

/* Set those of "KEY=VALUE KEY=VALUE" that the file has not. */
static void apply_settings(struct draft *draft, struct message settings, unsigned line)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	/* A board's light address is that of its own light chip. */
	const void *unwanted = draft_origin(draft, &bus->light_chip) ? &bus->light_address : NULL;
	char *rest;

	for (char *value = strtok_r(settings.text, " ", &rest); value;
	     value = strtok_r(NULL, " ", &rest)) {
		const struct key *key = keys_find(draft, strsep(&value, "="));
		const void *field = key_field(key, draft).at;

		if (!draft_origin(draft, field) && field != unwanted)
			keys_set(draft, key->name, value, (struct origin){ key->name, line });
	}
}

static void apply_board_settings(struct draft *draft)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const struct board *board = draft->board;

	if (!board || !board->controller)
		return;
	if (strcmp(board->controller, family_controller_name(display)) != 0)
		draft_error(draft, draft_line(draft, &display->controller, NULL),
			    "the board %s has a %s; remove controller or board", board->names[0],
			    board->controller);
	else
		apply_settings(
			draft,
			message_format("controller=%s %s", board->controller, board->settings),
			draft_line(draft, &draft->board, NULL));
}

static void choose_type(struct draft *draft)
{
	struct bus_settings *bus = &draft->settings.hardware.bus;
	const bool given = draft_origin(draft, &bus->type),
		   usable = !draft_rejected(draft, &bus->type);

	if (draft->board && !given)
		bus->type = draft->board->type;
	else if (draft->board && !draft->board->settings && usable && bus->type != BUS_VIRTUAL &&
		 bus->type != draft->board->type)
		draft_error(draft, draft_line(draft, &bus->type, NULL),
			    "the board %s has a %s; remove type", draft->board->names[0],
			    bus_names[draft->board->type]);
	if (given || draft_origin(draft, &draft->board))
		return;

	/* Without a type the virtual display would be used, though a real one was meant. */
	const unsigned line = MAX(draft_line(draft, bus->device, &bus->address),
				  draft_line(draft, &bus->pins[PIN_RS], &bus->pins[PIN_CS]));

	if (line)
		draft_error(draft, line,
			    "the type of bus is missing; add a line such as \"type = pcf8574\" or "
			    "\"type = gpio\" to [bus]");
}

/* A bare number stands for the device node of that number. */
static void expand_device_number(struct field device, enum link link)
{
	const char *text = device.at;
	if (*text && !text[strspn(text, "0123456789")] && (link == LINK_GPIO || link == LINK_I2C))
		field_set_text(
			device,
			message_format(link == LINK_GPIO ? "/dev/gpiochip%s" : "/dev/i2c-%s", text)
				.text);
}

static void fill_defaults(struct draft *draft)
{
	struct bus_settings *bus = &draft->settings.hardware.bus;
	const struct bus_traits *traits = &bus_traits[bus->type];

	if (traits->settings)
		apply_settings(draft, message_format("%s", traits->settings),
			       draft_line(draft, &bus->type, NULL));
	if (!*bus->device)
		field_set_text(FIELD(bus->device), draft->board && draft->board->device
							   ? draft->board->device
							   : default_devices[traits->link]);
	expand_device_number(FIELD(bus->device), traits->link);
	if (!draft_origin(draft, &bus->address) || draft_rejected(draft, &bus->address))
		bus->address = traits->address;
	if (!draft_origin(draft, &bus->light_address))
		bus->light_address = light_chips[bus->light_chip].address;
}

static void drop_unused_keys(struct draft *draft)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;

	const struct key *key;

	for (size_t i = 0; (key = keys_at(draft, i)); i++) {
		const struct field field = key_field(key, draft);
		const struct origin *origin = draft_origin(draft, field.at);

		if (!key->applies || key->applies(hardware))
			continue;
		if (origin && !field_is_zero(field) && hardware->bus.type != BUS_VIRTUAL &&
		    !draft_controller_is_unknown(draft))
			draft_warning(draft, origin->line,
				      "%s has no effect with a %ux%u %s on %s%s", origin->name,
				      hardware->display.cols, hardware->display.rows,
				      family_controller_name(&hardware->display),
				      bus_names[hardware->bus.type],
				      key->applies == hardware_has_brightness
					      ? "; to dim its backlight, set dimmer"
					      : "");
		memset(field.at, 0, field.size);
	}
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
			draft_error(draft, line, "the mcp23s17's address is 0 to 7");
		bus->address &= ADDRESS_PINS;
	} else if (bus->type == BUS_I2C) {
		if ((bus->address | 0x03) != 0x3f)
			report_at(
				draft->reporter, bus->address < 8 ? LEVEL_ERROR : LEVEL_WARNING,
				line,
				"0x%02x is an unusual address; controllers answer at 0x3c to 0x3f",
				bus->address);
	} else if (bus_traits[bus->type].link == LINK_I2C && !is_expander_address(bus->address)) {
		const unsigned meant = is_expander_address(as_hex) ? as_hex : bus->address / 2;
		const struct message advice =
			is_expander_address(meant)
				? message_format("did you mean 0x%02x?", meant)
				: message_format("glyphd --probe lists those that answer");
		/* The lowest addresses are reserved, and 0 calls every device. */
		report_at(draft->reporter, bus->address < 8 ? LEVEL_ERROR : LEVEL_WARNING, line,
			  "0x%02x is not an address that a %s has; %s", bus->address,
			  bus_names[bus->type], advice.text);
	}
}

static void check_lights(struct draft *draft)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;
	const struct bus_settings *bus = &hardware->bus;
	const char *dimmer = hardware->display.dimmer;

	if (*dimmer && dimmer[*dimmer == '!'] != '/')
		draft_error(draft, draft_line(draft, dimmer, NULL),
			    "dimmer needs a whole path, such as /sys/class/pwm/pwmchip0/pwm0 or "
			    "/sys/class/leds/NAME");
	if (bus->light_chip && (bus->light_address < 8 || bus->light_address == bus->address))
		draft_error(draft, draft_line(draft, &bus->light_address, &bus->address),
			    "0x%02x cannot be the light chip's address; a %s is usually at 0x%02x",
			    bus->light_address, light_chip_names[bus->light_chip],
			    light_chips[bus->light_chip].address);
}

static void check_speed(struct draft *draft)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const bool is_own_spi = bus->type == BUS_SPI && bus->spi_top_hz;
	const uint32_t top_hz = is_own_spi ? bus->spi_top_hz : bus_traits[bus->type].top_speed_hz;

	if (bus_traits[bus->type].link == LINK_SERIAL)
		return;
	if (bus->type == BUS_I2C && bus->speed_hz > CONTROLLER_I2C_TOP_HZ &&
	    bus->speed_hz <= top_hz)
		draft_warning(draft, draft_line(draft, &bus->speed_hz, NULL),
			      "controllers are rated for 400 kHz at most; if the display is wrong, "
			      "slow the bus down");
	if (bus->speed_hz > top_hz)
		draft_error(draft, draft_line(draft, &bus->speed_hz, NULL),
			    "too fast for %s; expected at most %u",
			    is_own_spi ? family_controller_name(&draft->settings.hardware.display)
				       : bus_names[bus->type],
			    (unsigned)top_hz);
}

static void check_port(struct draft *draft)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const enum link link = bus_traits[bus->type].link;

	if (link == LINK_SERIAL && *bus->device != '/')
		draft_error(draft, draft_line(draft, bus->device, &bus->type),
			    "%s needs the path of its port, such as device = /dev/ttyUSB0 or "
			    "/dev/ttyS1",
			    bus_names[bus->type]);
	if (link == LINK_SERIAL && bus->speed_hz && hardware_baud_code(bus->speed_hz) == B0)
		draft_error(
			draft, draft_line(draft, &bus->speed_hz, NULL),
			"%u is no speed of a serial port; expected 1200, 2400, 4800, 9600, 19200, "
			"38400, 57600 or 115200",
			(unsigned)bus->speed_hz);
	if (link == LINK_USB && strchr(bus->device, '/'))
		draft_error(draft, draft_line(draft, bus->device, NULL),
			    "an lcd2usb has no path; remove device, or name its USB port as glyphd "
			    "--setup lists it, such as 1-1.2");
}

static void check_dc(struct draft *draft)
{
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const char *controller = family_controller_name(&draft->settings.hardware.display);
	const bool is_given = bus->pins[PIN_DC].wired || draft_rejected(draft, &bus->pins[PIN_DC]);

	if (bus->type != BUS_SPI || is_given == (bus->framing == FRAMING_DC_PIN))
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

static struct message controllers_on(const struct draft *draft, enum bus_type type)
{
	struct message names = { 0 };

	for (const struct family *const *family = draft->context->families; *family; family++)
		for (unsigned i = 0; (*family)->controller_names(i); i++)
			if ((*family)->buses_of(i) >> type & 1)
				message_list(&names, (*family)->controller_names(i)[0]);
	return names;
}

static struct message bus_choices(unsigned buses)
{
	struct message names = { 0 };

	for (unsigned type = BUS_VIRTUAL + 1; type < BUS_COUNT; type++)
		if (buses >> type & 1)
			message_add(&names, "%s%s", *names.text ? " or " : "", bus_names[type]);
	return names;
}

static void check_interface(struct draft *draft)
{
	static const char *const adapter_advice[BUS_COUNT] = {
		[BUS_I2C] = ". For a backpack, use type = pcf8574, mcp23008 or mcp23017",
		[BUS_SERIAL] = ". For an HD44780 behind a serial adapter, use type = lcdserializer "
			       "or ezio",
	};
	const struct display_settings *display = &draft->settings.hardware.display;
	const struct bus_settings *bus = &draft->settings.hardware.bus;
	const unsigned buses = display->family->buses_of(display->controller);
	const unsigned line = draft_line(draft, &display->controller, &bus->type);
	const char *advice = adapter_advice[bus->type];

	if (advice && !draft_origin(draft, &display->controller))
		draft_error(draft, line,
			    "%s is a controller's own interface, so name a board, or one of these "
			    "controllers: %s%s",
			    bus_names[bus->type], controllers_on(draft, bus->type).text, advice);
	else if (buses >> bus->type & 1)
		return;
	else if (display->family == draft->context->families[0])
		draft_error(draft, line,
			    "%s is an interface of the %s, which the %s lacks; name the controller "
			    "or the adapter that you have%s",
			    bus_names[bus->type], controllers_on(draft, bus->type).text,
			    family_controller_name(display), advice ? advice : "");
	else
		draft_error(draft, draft_line(draft, &bus->type, &draft->board),
			    "the %s cannot be on %s; use type = %s",
			    family_controller_name(display), bus_names[bus->type],
			    bus_choices(buses).text);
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
	struct display_settings *display = &draft->settings.hardware.display;
	const struct family *family = display->family;

	apply_board_settings(draft);
	choose_type(draft);
	fill_defaults(draft);
	family->fill_defaults(draft);
	if (bus_traits[draft->settings.hardware.bus.type].has_levels)
		display->has_brightness = display->has_contrast = true;
	drop_unused_keys(draft);
	complete_wiring(draft);
	check_address(draft);
	check_port(draft);
	check_lights(draft);
	check_input(draft);
	if (draft_controller_is_unknown(draft))
		return;
	check_speed(draft);
	check_dc(draft);
	check_interface(draft);
	family->check(draft);
}
