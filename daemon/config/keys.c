#include "config/keys.h"

#include "config/addresses.h"
#include "config/boards.h"

#include <string.h>

enum { DAY_MS = 24 * 60 * 60 * 1000 };

static const char *const level_names[] = {
	"critical", "error", "warning", "notice", "info", "debug"
};
static const struct meaning level_numbers[] = {
	{ "0", 0 }, { "1", 1 }, { "2", 2 }, { "3", 3 }, { "4", 4 }, { "5", 5 }, { 0 },
};
static const struct value_type level_type = { CHOICE(level_names), .aliases = level_numbers };

static const struct meaning encoding_aliases[] = {
	{ "utf8", ENCODING_UTF8 },
	{ "latin1", ENCODING_LATIN1 },
	{ "iso-8859-1", ENCODING_LATIN1 },
	{ 0 },
};
static const struct value_type encoding_type = { CHOICE(encoding_names),
						 .aliases = encoding_aliases };

static const char *const choice_names[] = {
	[CHOICE_OPEN] = "open", [CHOICE_OFF] = "off", [CHOICE_ON] = "on"
};
static const struct meaning choice_aliases[] = {
	{ "no", CHOICE_OFF }, { "false", CHOICE_OFF },
	{ "n", CHOICE_OFF },  { "0", CHOICE_OFF },
	{ "yes", CHOICE_ON }, { "true", CHOICE_ON },
	{ "y", CHOICE_ON },   { "1", CHOICE_ON },
	{ "2", CHOICE_OPEN }, { 0 },
};
static const struct value_type choice_type = { CHOICE(choice_names), .aliases = choice_aliases };

static const char *const server_screen_names[] = {
	[SERVER_SCREEN_IDLE] = "idle",
	[SERVER_SCREEN_YES] = "yes",
	[SERVER_SCREEN_NO] = "no",
	[SERVER_SCREEN_BLANK] = "blank",
};
static const struct meaning server_screen_aliases[] = {
	{ "off", SERVER_SCREEN_NO },  { "false", SERVER_SCREEN_NO },
	{ "n", SERVER_SCREEN_NO },    { "0", SERVER_SCREEN_NO },
	{ "on", SERVER_SCREEN_YES },  { "true", SERVER_SCREEN_YES },
	{ "y", SERVER_SCREEN_YES },   { "1", SERVER_SCREEN_YES },
	{ "2", SERVER_SCREEN_BLANK }, { 0 },
};
static const struct value_type server_screen_type = { CHOICE(server_screen_names),
						      .aliases = server_screen_aliases };

static const struct meaning controller_aliases[] = {
	{ "hd44780u", CONTROLLER_HD44780 },
	{ "st7066u", CONTROLLER_ST7066 },
	{ "ks0066u", CONTROLLER_KS0066 },
	{ "splc780d", CONTROLLER_SPLC780 },
	{ "splc780u", CONTROLLER_SPLC780 },
	{ "ws0010-tx", CONTROLLER_WS0010 },
	{ "ws0010tx", CONTROLLER_WS0010 },
	{ "wm-c1602a", CONTROLLER_KS0066 },
	{ 0 },
};
static const struct value_type controller_type = { CHOICE(controller_names),
						   .aliases = controller_aliases };

static const struct meaning bus_aliases[] = { { "pcf8574a", BUS_PCF8574 }, { 0 } };
static const struct value_type bus_type = { CHOICE(bus_names), .aliases = bus_aliases };

static const char *const layout_names[] = { "auto", "split", "linear" };
static const char *const font_names[] = { "5x8", "5x10" };
static const char *const mode_names[] = { "text", "graphic" };
static const char *const cursor_names[] = { "hardware", "drawn" };
static const char *const access_names[] = { "open", "strict" };
static const char *const light_switch_names[] = { "backlight", "display" };
static const struct value_type access_type = { CHOICE(access_names) };
static const struct value_type light_switch_type = { CHOICE(light_switch_names) };
static const struct value_type layout_type = { CHOICE(layout_names) };
static const struct value_type font_type = { CHOICE(font_names) };
static const struct value_type mode_type = { CHOICE(mode_names) };
static const struct value_type cursor_type = { CHOICE(cursor_names) };
static const struct value_type rom_type = { CHOICE(rom_names) };
static const struct value_type color_type = { CHOICE(light_names) };

static const struct meaning milliseconds[] = {
	{ "h", 3600000 }, { "min", 60000 }, { "m", 60000 }, { "s", 1000 },
	{ "", 1000 },	  { "ms", 1 },	    { 0 },
};
static const struct meaning microseconds[] = {
	{ "s", 1000000 }, { "ms", 1000 }, { "us", 1 }, { "\u00b5s", 1 }, { "", 1 }, { 0 },
};
static const struct meaning kilohertz[] = { { "", 1 }, { "kHz", 1 }, { 0 } };
static const struct meaning hertz[] = {
	{ "", 1 }, { "Hz", 1 }, { "kHz", 1000 }, { "k", 1000 }, { "MHz", 1000000 }, { 0 },
};

static const struct value_type wait_type = {
	NUMBER(100, DAY_MS),
	.units = milliseconds,
	.expected = "a time from 100ms to 24h, such as 4s",
};
static const struct value_type heal_type = {
	NUMBER(50, DAY_MS),
	.units = milliseconds,
	.may_be_off = true,
	.expected = "off, or a time from 50ms to 24h, such as 2s",
};
static const struct value_type frame_type = {
	NUMBER(1000, 10000000),
	.units = microseconds,
	.expected = "a time from 1ms to 10s, such as 125ms",
};
static const struct value_type byte_wait_type = {
	NUMBER(1, 10000),
	.units = microseconds,
	.expected = "a time from 1us to 10ms, such as 600us",
};
static const struct value_type oscillator_type = {
	NUMBER(OSCILLATOR_MIN_KHZ, 1000),
	.units = kilohertz,
	.expected = "10 to 1000 (kHz)",
};
static const struct value_type speed_type = {
	NUMBER(1000, 100000000),
	.units = hertz,
	.expected = "a clock of at least 1000 Hz, such as 100000 or 400kHz",
};
static const struct value_type title_speed_type = { NUMBER(0, 10), .expected = "0 to 10" };

static void print_hex(const struct value_type *type, struct field field, size_t index, FILE *out)
{
	(void)type, (void)index;
	fprintf(out, "%#x", *(const unsigned *)field.at);
}

/* A bare 3f can only be hex. A bare 38 has always been decimal, though it may be meant as hex. */
static bool parse_address(const struct value_type *type, struct word word, struct field field,
			  struct message *advice)
{
	struct bus_settings *bus = CONTAINER_OF(field.at, struct bus_settings, address);
	struct message as_hex = { 0 };

	bus->address_was_decimal = !word.text[strspn(word.text, "0123456789")];
	message_add(&as_hex, "0x%s", word.text);
	return parse_number(type, word, field, advice) ||
	       (!bus->address_was_decimal &&
		parse_number(type, (struct word){ .text = as_hex.text }, field, advice));
}

static const struct value_type address_type = {
	.parse = parse_address,
	.print = print_hex,
	.most = 0x77,
	.expected = "a 7-bit address as i2cdetect shows it, such as 0x27",
};

static bool is_16x1(const struct hardware_settings *hardware)
{
	return hardware->display.cols == 16 && hardware->display.rows == 1;
}

static bool is_ws0010(const struct hardware_settings *hardware)
{
	return hardware->display.controller == CONTROLLER_WS0010;
}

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

static bool is_serial(const struct hardware_settings *hardware)
{
	return hardware->bus.type == BUS_SPI || hardware->bus.type == BUS_GPIO_SERIAL;
}

#define KEY(section, name, type, member, applies)                                                  \
	{                                                                                          \
		section, name, &(type), offsetof(struct draft, member),                            \
			sizeof(((struct draft *)NULL)->member), applies                            \
	}
#define SERVER(name, type, member) KEY("server", name, type, settings.member, NULL)
#define SCREENS(name, type, member) KEY("screens", name, type, settings.scene.member, NULL)
#define MENU(name, type, member) KEY("menu", name, type, settings.scene.member, NULL)
#define DISPLAY(name, type, member, applies)                                                       \
	KEY("display", name, type, settings.hardware.display.member, applies)
#define BUS(name, type, member, applies)                                                           \
	KEY("bus", name, type, settings.hardware.bus.member, applies)

const struct key config_keys[] = {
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

	DISPLAY("controller", controller_type, controller, NULL),
	DISPLAY("size", size_type, cols, NULL),
	KEY("display", "layout", layout_type, layout, is_16x1),
	DISPLAY("rom", rom_type, rom, NULL),
	DISPLAY("font", font_type, tall_font, NULL),
	DISPLAY("mode", mode_type, graphic, NULL),
	DISPLAY("oscillator", oscillator_type, oscillator_khz, NULL),
	DISPLAY("byte_wait", byte_wait_type, byte_wait_us, is_ws0010),
	DISPLAY("heal", heal_type, heal_ms, NULL),

	BUS("type", bus_type, type, NULL),
	{ "bus", "board", &board_type, offsetof(struct draft, board), sizeof(void *), NULL },
	BUS("device", text_type, device, has_device),
	BUS("address", address_type, address, has_address),
	BUS("speed", speed_type, speed_hz, has_clock),
	BUS("read", switch_type, read, can_read),
	BUS("continuous", switch_type, continuous, is_serial),
	{ 0 },
};

const struct key *key_named(const char *name)
{
	for (const struct key *key = config_keys; key->name; key++)
		if (strcasecmp(key->name, name) == 0)
			return key;
	return NULL;
}
