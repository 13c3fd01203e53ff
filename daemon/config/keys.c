#include "config/keys.h"

#include "common/spelling.h"
#include "config/addresses.h"
#include "config/boards.h"
#include "config/input_keys.h"
#include "config/light_chips.h"

#include <ctype.h>
#include <string.h>

enum { DAY_MS = 24 * 60 * 60 * 1000 };

static const char *const level_names[] = {
	"critical", "error", "warning", "notice", "info", "debug"
};
static const struct named_value level_numbers[] = {
	{ "0", 0 }, { "1", 1 }, { "2", 2 }, { "3", 3 }, { "4", 4 }, { "5", 5 }, { 0 },
};
static const struct named_value encoding_aliases[] = {
	{ "utf8", ENCODING_UTF8 },
	{ "latin1", ENCODING_LATIN1 },
	{ "iso-8859-1", ENCODING_LATIN1 },
	{ 0 },
};
static const struct named_value choice_aliases[] = {
	{ "no", CHOICE_OFF }, { "false", CHOICE_OFF },
	{ "n", CHOICE_OFF },  { "0", CHOICE_OFF },
	{ "yes", CHOICE_ON }, { "true", CHOICE_ON },
	{ "y", CHOICE_ON },   { "1", CHOICE_ON },
	{ "2", CHOICE_OPEN }, { 0 },
};
static const char *const server_screen_names[] = { "idle", "yes", "no", "blank" };
static const struct named_value server_screen_aliases[] = {
	{ "off", SERVER_SCREEN_NO },  { "false", SERVER_SCREEN_NO },
	{ "n", SERVER_SCREEN_NO },    { "0", SERVER_SCREEN_NO },
	{ "on", SERVER_SCREEN_YES },  { "true", SERVER_SCREEN_YES },
	{ "y", SERVER_SCREEN_YES },   { "1", SERVER_SCREEN_YES },
	{ "2", SERVER_SCREEN_BLANK }, { 0 },
};
static const struct named_value bus_aliases[] = { { "pcf8574a", BUS_PCF8574 }, { 0 } };
static const char *const switch_names[] = { "no", "yes" };
static const char *const cursor_names[] = { "hardware", "drawn" };
static const char *const access_names[] = { "open", "strict" };
static const char *const alert_light_names[] = { "no", "yes", "auto" };
static const char *const light_switch_names[] = { "backlight", "display" };

CHOICE_TYPE(level_type, enum log_level, level_names, level_numbers);
CHOICE_TYPE(encoding_type, enum encoding, encoding_names, encoding_aliases);
CHOICE_TYPE(choice_type, enum choice, choice_names, choice_aliases);
CHOICE_TYPE(server_screen_type, enum server_screen, server_screen_names, server_screen_aliases);
CHOICE_TYPE(bus_type, enum bus_type, bus_names, bus_aliases);
CHOICE_TYPE(color_type, enum light, light_names, NULL);
CHOICE_TYPE(switch_type, bool, switch_names, value_switch_words);
CHOICE_TYPE(cursor_type, bool, cursor_names, NULL);
CHOICE_TYPE(access_type, bool, access_names, NULL);
CHOICE_TYPE(alert_light_type, enum alert_light, alert_light_names, value_switch_words);
CHOICE_TYPE(light_switch_type, bool, light_switch_names, NULL);
CHOICE_TYPE(light_chip_type, unsigned, light_chip_names, NULL);

static const struct named_value percent_sign[] = { { "", 1 }, { "%", 1 }, { 0 } };
static const struct value_type percent_type = { NUMBER(0, 100), .units = percent_sign,
						.expected = "a percentage from 0 to 100" };

static const struct value_type wait_type = { TIME_MS(100, DAY_MS),
					     .expected = "a time from 100ms to 24h, such as 4s" };
static const struct value_type heal_type = {
	TIME_MS(50, DAY_MS), .may_be_off = true,
	.expected = "off, or a time from 50ms to 24h, such as 2s"
};
static const struct value_type sleep_type = { TIME_MS(100, DAY_MS), .may_be_off = true,
					      .expected =
						      "off, or a time up to 24h, such as 10min" };
static const struct value_type frame_type = { TIME_US(1000, 10000000),
					      .expected = "a time from 1ms to 10s, such as 125ms" };
static const struct value_type pause_type = { TIME_MS(1, 1000), .may_be_off = true,
					      .expected = "off, or a time up to 1s, such as 40ms" };
static const struct value_type title_speed_type = { NUMBER(0, TITLE_SPEED_MAX),
						    .expected = "0 to 10" };

static const struct named_value hertz[] = {
	{ "", 1 }, { "Hz", 1 }, { "kHz", 1000 }, { "k", 1000 }, { "MHz", 1000000 }, { 0 },
};
static const struct value_type speed_type = {
	NUMBER(1000, 100000000),
	.units = hertz,
	.expected = "a clock of at least 1000 Hz, such as 100000 or 400kHz, or a baud rate",
};

/* A bare 3f can only be hex. A bare 38 has always been decimal, though it may be meant as hex. */
static bool is_decimal(const char *text)
{
	return !text[strspn(text, "0123456789")];
}

static bool parse_address(struct value *value)
{
	const char *text = value->word.text;

	return value_read_unsigned(text, I2C_ADDRESS_MAX, value->field.at) ||
	       (!is_decimal(text) && value_read_unsigned(message_format("0x%s", text).text,
							 I2C_ADDRESS_MAX, value->field.at));
}

static bool parse_module_address(struct value *value)
{
	CONTAINER_OF(value->field.at, struct bus_settings, address)->address_was_decimal =
		is_decimal(value->word.text);
	return parse_address(value);
}

static void print_address(const struct value *value, FILE *out)
{
	fprintf(out, "%#x", *(const unsigned *)value->field.at);
}

static const struct value_type address_type = {
	parse_module_address, print_address,
	.expected = "a 7-bit address as i2cdetect shows it, such as 0x27"
};
static const struct value_type light_address_type = {
	parse_address, print_address,
	.expected = "a 7-bit address as i2cdetect shows it, such as 0x62"
};

static struct draft *draft_of(const struct value *value)
{
	return CONTAINER_OF(value->field.at, struct draft, settings.hardware.display.controller);
}

/* The controller also decides the family. */
static bool parse_controller(struct value *value)
{
	struct display_settings *display = &draft_of(value)->settings.hardware.display;
	struct spelling spelling = { .typed = value->word.text };
	const char *const *names;

	for (const struct family *const *family = draft_of(value)->context->families; *family;
	     family++) {
		for (unsigned i = 0; (names = (*family)->controller_names(i)); i++) {
			spelling_offer(&spelling, *names);
			while (*names && strcasecmp(*names, value->word.text) != 0)
				names++;
			if (*names) {
				display->family = *family;
				display->controller = i;
				return true;
			}
		}
	}
	value->advice = spelling_advice(&spelling);
	return false;
}

static void print_controller(const struct value *value, FILE *out)
{
	fputs(family_controller_name(&draft_of(value)->settings.hardware.display), out);
}

static const struct value_type controller_type = { parse_controller, .print = print_controller };

static bool parse_size(struct value *value)
{
	struct display_settings *display =
		CONTAINER_OF(value->field.at, struct display_settings, cols);
	char *end;
	const unsigned long number = strtoul(value->word.text, &end, 10);
	const unsigned cols = (unsigned)MIN(number, COLS_MAX + 1);
	unsigned rows = 0;

	if (isdigit((unsigned char)*value->word.text))
		value_read_unsigned(end + strspn(end, " xX*\u00d7"), COLS_MAX, &rows);
	if (display->family->has_size(cols, rows)) {
		display->cols = cols;
		display->rows = rows;
		return true;
	}
	if (display->family->has_size(rows, cols))
		message_add(&value->advice, "columns come first: did you mean \"%ux%u\"?", rows,
			    cols);
	else
		message_add(&value->advice, "expected %s", display->family->sizes);
	return false;
}

static void print_size(const struct value *value, FILE *out)
{
	const struct display_settings *display =
		CONTAINER_OF(value->field.at, struct display_settings, cols);

	fprintf(out, "%ux%u", display->cols, display->rows);
}

static const struct value_type size_type = { parse_size, .print = print_size };

static bool has_device(const struct hardware_settings *hardware)
{
	return hardware->bus.type != BUS_VIRTUAL;
}

static bool has_address(const struct hardware_settings *hardware)
{
	return bus_traits[hardware->bus.type].link == LINK_I2C ||
	       hardware->bus.type == BUS_MCP23S17;
}

static bool has_clock(const struct hardware_settings *hardware)
{
	return bus_traits[hardware->bus.type].top_speed_hz != 0;
}

static bool can_read(const struct hardware_settings *hardware)
{
	const struct bus_traits *traits = &bus_traits[hardware->bus.type];

	return traits->has_inputs && (traits->allowed & ROLE(PIN_RW));
}

static bool has_ten_bit_frames(const struct hardware_settings *hardware)
{
	return (hardware->bus.type == BUS_SPI || hardware->bus.type == BUS_GPIO_SERIAL) &&
	       hardware->bus.framing == FRAMING_TEN_BITS;
}

static bool is_ezio(const struct hardware_settings *hardware)
{
	return hardware->bus.type == BUS_EZIO;
}

static bool is_lcd2usb(const struct hardware_settings *hardware)
{
	return hardware->bus.type == BUS_LCD2USB;
}

static bool has_light_chip(const struct hardware_settings *hardware)
{
	return hardware->bus.light_chip;
}

#define SERVER(name, type, member) KEY("server", name, type, settings.member, NULL)
#define SCREENS(name, type, member) KEY("screens", name, type, settings.scene.member, NULL)
#define MENU(name, type, member) KEY("menu", name, type, settings.scene.member, NULL)
#define DISPLAY(name, type, member)                                                                \
	KEY("display", name, type, settings.hardware.display.member, NULL)
#define PERCENT(name, adjustment, applies)                                                         \
	KEY("display", name, percent_type, settings.scene.percent[adjustment], applies)
#define INPUT(name, type, member) KEY("input", name, type, settings.input.member, NULL)
#define BUS(name, type, member, applies)                                                           \
	KEY("bus", name, type, settings.hardware.bus.member, applies)

/* The family's own keys come between these two tables. */
static const struct key first_keys[] = {
	SERVER("tcp", endpoints_type, listen),
	SERVER("socket", path_type, listen.socket_path),
	SERVER("socket_group", text_type, listen.socket_group),
	SERVER("access", access_type, listen.strict),
	SERVER("allow", networks_type, listen.allow),
	SERVER("trust", networks_type, listen.trust),
	SERVER("state", path_type, process.state_path),
	SERVER("user", text_type, process.user),
	SERVER("foreground", switch_type, process.foreground),
	SERVER("log_level", level_type, process.log_level),
	SERVER("syslog", switch_type, process.syslog),
	SERVER("encoding", encoding_type, scene.encoding),

	SCREENS("wait_time", wait_type, wait_time_ms),
	SCREENS("rotate", switch_type, auto_rotate),
	SCREENS("server_screen", server_screen_type, server_screen),
	SCREENS("backlight", choice_type, backlight),
	SCREENS("light_switches", light_switch_type, light_is_power),
	SCREENS("alert_light", alert_light_type, alert_light),
	SCREENS("sleep", sleep_type, sleep_ms),
	SCREENS("wake_every", sleep_type, wake_every_ms),
	SCREENS("color", color_type, color),
	SCREENS("heartbeat", choice_type, heartbeat),
	SCREENS("cursor", cursor_type, drawn_cursor),
	SCREENS("title_speed", title_speed_type, title_speed),
	SCREENS("frame_interval", frame_type, frame_us),
	SCREENS("hello", banner_type, hello),
	SCREENS("goodbye", banner_type, goodbye),
	SCREENS("goodbye_light", choice_type, goodbye_light),
	SCREENS("rotate_key", key_name_type, keys[KEY_TOGGLE_ROTATE]),
	SCREENS("previous_key", key_name_type, keys[KEY_PREVIOUS_SCREEN]),
	SCREENS("next_key", key_name_type, keys[KEY_NEXT_SCREEN]),

	MENU("menu_key", key_name_type, keys[KEY_MENU]),
	MENU("enter_key", key_name_type, keys[KEY_ENTER]),
	MENU("up_key", key_name_type, keys[KEY_UP]),
	MENU("down_key", key_name_type, keys[KEY_DOWN]),
	MENU("left_key", key_name_type, keys[KEY_LEFT]),
	MENU("right_key", key_name_type, keys[KEY_RIGHT]),
	MENU("permissive_goto", switch_type, permissive_goto),

	DISPLAY("controller", controller_type, controller),
	DISPLAY("size", size_type, cols),
};
static const struct key last_keys[] = {
	PERCENT("contrast", ADJUST_CONTRAST, hardware_has_contrast),
	PERCENT("brightness", ADJUST_BRIGHTNESS, hardware_has_brightness),
	PERCENT("off_brightness", ADJUST_OFF_BRIGHTNESS, hardware_has_brightness),
	DISPLAY("dimmer", text_type, dimmer),
	DISPLAY("heal", heal_type, heal_ms),

	BUS("type", bus_type, type, NULL),
	{ "bus", "board", &board_type, offsetof(struct draft, board), sizeof(void *), NULL },
	BUS("device", text_type, device, has_device),
	BUS("address", address_type, address, has_address),
	BUS("speed", speed_type, speed_hz, has_clock),
	BUS("read", switch_type, read, can_read),
	BUS("continuous", switch_type, continuous, has_ten_bit_frames),
	BUS("pause", pause_type, pause_ms, is_ezio),
	BUS("batch", switch_type, batches, is_lcd2usb),
	BUS("light_chip", light_chip_type, light_chip, has_device),
	BUS("light_address", light_address_type, light_address, has_light_chip),
	INPUT("device", input_devices_type, devices),
	INPUT("key", input_names_type, names),
	INPUT("default_names", switch_type, default_names),
	INPUT("grab", switch_type, grab),
};

const struct key *keys_at(const struct draft *draft, size_t index)
{
	const struct family *family = draft->settings.hardware.display.family;

	if (index < COUNT_OF(first_keys))
		return &first_keys[index];
	index -= COUNT_OF(first_keys);
	if (index < family->key_count)
		return &family->keys[index];
	index -= family->key_count;
	return index < COUNT_OF(last_keys) ? &last_keys[index] : NULL;
}

const struct key *keys_find_in(const struct draft *draft, const char *section, const char *name)
{
	const struct key *key;

	for (size_t i = 0; (key = keys_at(draft, i)); i++)
		if (strcasecmp(key->name, name) == 0 &&
		    (!section || strcasecmp(key->section, section) == 0))
			break;
	return key;
}

const struct key *keys_find(const struct draft *draft, const char *name)
{
	return keys_find_in(draft, NULL, name);
}

bool keys_parse(struct draft *draft, const char *name, struct word word, struct message *advice)
{
	const struct key *key = keys_find(draft, name);
	struct value value = { key->type, key_field(key, draft), word, .advice = { "" } };
	const bool parsed = key->type->parse(&value);

	if (advice)
		*advice = value.advice;
	return parsed;
}

void keys_set(struct draft *draft, const char *name, const char *text, struct origin origin)
{
	const struct key *key = keys_find(draft, name);

	draft_set(draft, key->type, key_field(key, draft), origin, (struct word){ .text = text });
}
