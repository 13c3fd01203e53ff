/* The table of the settings of a glyphd.conf, and the types of value that only it uses. */
#include "config/setting_table.h"

#include "config/addresses.h"
#include "config/input_keys.h"

#include <ctype.h>
#include <string.h>

enum { DAY_MS = 24 * 60 * 60 * 1000, DISPLAY_COLS_MIN = 8 };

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
static const char *const cursor_names[] = { "hardware", "drawn" };
static const char *const access_names[] = { "open", "strict" };
static const char *const alert_light_names[] = { "no", "yes", "auto" };
static const char *const light_switch_names[] = { "backlight", "display" };

static const struct value_type level_type = { CHOICE(level_names), .aliases = level_numbers };
static const struct value_type encoding_type = { CHOICE(encoding_names),
						 .aliases = encoding_aliases };
static const struct value_type choice_type = { CHOICE(choice_names), .aliases = choice_aliases };
static const struct value_type server_screen_type = { CHOICE(server_screen_names),
						      .aliases = server_screen_aliases };
static const struct value_type color_type = { CHOICE(light_names) };
static const struct value_type cursor_type = { CHOICE(cursor_names) };
static const struct value_type access_type = { CHOICE(access_names) };
static const struct value_type alert_light_type = { CHOICE(alert_light_names),
						    .aliases = value_switch_words };
static const struct value_type light_switch_type = { CHOICE(light_switch_names) };
static const struct value_type light_chip_type = { CHOICE(light_chip_names) };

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

/* A bare 3f can only be hex. A bare 38 is read as decimal, though it may be meant as hex. */
static bool is_decimal(const char *text)
{
	return !text[strspn(text, "0123456789")];
}

static bool parse_address(struct value *value)
{
	const char *text = value->word.text;
	char *end;
	const unsigned long address = strtoul(text, &end, is_decimal(text) ? 10 : 16);

	if (!isxdigit((unsigned char)*text) || *end || address > I2C_ADDRESS_MAX)
		return false;
	*(unsigned *)value->field.at = (unsigned)address;
	return true;
}

static bool parse_module_address(struct value *value)
{
	value->draft->settings.hardware.bus.address_was_decimal = is_decimal(value->word.text);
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

/* The controller also decides the family. */
static bool parse_controller(struct value *value)
{
	struct display_settings *display = &value->draft->settings.hardware.display;
	struct spelling spelling = { .typed = value->word.text };
	const struct controller_traits *controller;

	for (const struct family *const *family = value->draft->context->families; *family;
	     family++) {
		for (unsigned i = 0; (controller = (*family)->controller_at(i)); i++) {
			spelling_offer(&spelling, controller->names[0]);
			if (value_is_among(value->word.text, controller->names)) {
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
	fputs(family_controller_name(&value->draft->settings.hardware.display), out);
}

static const struct value_type controller_type = { parse_controller, .print = print_controller };

static bool parse_bus(struct value *value)
{
	struct spelling spelling = { .typed = value->word.text };

	for (const struct bus_type *type = value->draft->context->buses; type->name; type++) {
		spelling_offer(&spelling, type->name);
		if (value_is_among(value->word.text,
				   (const char *[]){ type->name, type->other_name, NULL })) {
			value->draft->settings.hardware.bus.type = type;
			return true;
		}
	}
	value->advice = spelling_advice(&spelling);
	return false;
}

static void print_bus(const struct value *value, FILE *out)
{
	fputs(value->draft->settings.hardware.bus.type->name, out);
}

static const struct value_type bus_name_type = { parse_bus, .print = print_bus };

static bool has_size(const struct family *family, unsigned cols, unsigned rows)
{
	return cols >= DISPLAY_COLS_MIN && cols <= family->cols_max && rows >= 1 &&
	       rows <= family->rows_max;
}

static bool parse_size(struct value *value)
{
	struct display_settings *display = &value->draft->settings.hardware.display;
	const struct family *family = display->family;
	char *end;
	const unsigned long number = strtoul(value->word.text, &end, 10);
	const unsigned cols = (unsigned)MIN(number, COLS_MAX + 1);
	unsigned rows = 0;

	if (isdigit((unsigned char)*value->word.text))
		value_read_unsigned(end + strspn(end, " xX*\u00d7"), COLS_MAX, &rows);
	if (has_size(family, cols, rows)) {
		display->cols = cols;
		display->rows = rows;
		return true;
	}
	if (has_size(family, rows, cols))
		message_add(&value->advice, "columns come first: did you mean \"%ux%u\"?", rows,
			    cols);
	else
		message_add(&value->advice, "expected %d to %u columns by 1 to %u rows, such as %s",
			    DISPLAY_COLS_MIN, family->cols_max, family->rows_max,
			    family->size_examples);
	return false;
}

static void print_size(const struct value *value, FILE *out)
{
	const struct display_settings *display = &value->draft->settings.hardware.display;

	fprintf(out, "%ux%u", display->cols, display->rows);
}

static const struct value_type size_type = { parse_size, .print = print_size };

static bool has_device(const struct hardware_settings *hardware)
{
	return !bus_is_virtual(&hardware->bus);
}

static bool has_address(const struct hardware_settings *hardware)
{
	return hardware->bus.type->link == LINK_I2C || hardware->bus.type->has_address_pins;
}

static bool has_clock(const struct hardware_settings *hardware)
{
	return hardware->bus.type->top_speed_hz;
}

static bool can_read(const struct hardware_settings *hardware)
{
	return hardware->bus.type->has_inputs && hardware->bus.type->allowed & PIN_BIT(PIN_RW);
}

static bool has_ten_bit_frames(const struct hardware_settings *hardware)
{
	return hardware->bus.type->interface & (INTERFACE_SPI | INTERFACE_THREE_WIRE) &&
	       hardware->bus.framing == FRAMING_TEN_BITS;
}

static bool needs_pauses(const struct hardware_settings *hardware)
{
	return hardware->bus.type->defaults.pause_ms;
}

static bool can_batch(const struct hardware_settings *hardware)
{
	return hardware->bus.type->defaults.batches;
}

static bool has_light_chip(const struct hardware_settings *hardware)
{
	return hardware->bus.light_chip;
}

#define SERVER(name, type, member) SETTING("server", name, type, settings.member, NULL)
#define SCREENS(name, type, member) SETTING("screens", name, type, settings.scene.member, NULL)
#define MENU(name, type, member) SETTING("menu", name, type, settings.scene.member, NULL)
#define DISPLAY(name, type, member)                                                                \
	SETTING("display", name, type, settings.hardware.display.member, NULL)
#define PERCENT(name, adjustment, applies)                                                         \
	SETTING("display", name, percent_type, settings.scene.percent[adjustment], applies)
#define INPUT(name, type, member) SETTING("input", name, type, settings.input.member, NULL)
#define BUS(name, type, member, applies)                                                           \
	SETTING("bus", name, type, settings.hardware.bus.member, applies)

/* The family's own settings come between these two tables. */
static const struct setting first_settings[] = {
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
static const struct setting last_settings[] = {
	PERCENT("contrast", ADJUST_CONTRAST, hardware_has_contrast),
	PERCENT("brightness", ADJUST_BRIGHTNESS, hardware_has_brightness),
	PERCENT("off_brightness", ADJUST_OFF_BRIGHTNESS, hardware_has_brightness),
	DISPLAY("dimmer", text_type, dimmer),
	DISPLAY("heal", heal_type, heal_ms),

	{ "bus", "type", &bus_name_type,
	  .offset = offsetof(struct draft, settings.hardware.bus.type), .size = sizeof(void *) },
	{ "bus", "board", &board_type, .offset = offsetof(struct draft, board),
	  .size = sizeof(void *) },
	BUS("device", text_type, device, has_device),
	BUS("address", address_type, address, has_address),
	BUS("speed", speed_type, speed_hz, has_clock),
	BUS("read", switch_type, read, can_read),
	BUS("continuous", switch_type, continuous, has_ten_bit_frames),
	BUS("pause", pause_type, pause_ms, needs_pauses),
	BUS("batch", switch_type, batches, can_batch),
	BUS("light_chip", light_chip_type, light_chip, has_device),
	BUS("light_address", light_address_type, light_address, has_light_chip),
	INPUT("device", input_devices_type, devices),
	INPUT("key", input_names_type, names),
	INPUT("default_names", switch_type, default_names),
	INPUT("grab", switch_type, grab),
};

const struct setting *setting_at(const struct draft *draft, size_t index)
{
	const struct family *family = draft->settings.hardware.display.family;

	if (index < COUNT_OF(first_settings))
		return &first_settings[index];
	index -= COUNT_OF(first_settings);
	if (index < family->setting_count)
		return &family->settings[index];
	index -= family->setting_count;
	return index < COUNT_OF(last_settings) ? &last_settings[index] : NULL;
}

const struct setting *setting_find_in(const struct draft *draft, const char *section,
				      const char *name)
{
	const struct setting *setting;

	for (size_t i = 0; (setting = setting_at(draft, i)); i++)
		if (strcasecmp(setting->name, name) == 0 &&
		    (!section || strcasecmp(setting->section, section) == 0))
			break;
	return setting;
}

const struct setting *setting_find(const struct draft *draft, const char *name)
{
	return setting_find_in(draft, NULL, name);
}

bool setting_parse(struct draft *draft, const char *name, struct word word, struct message *advice)
{
	const struct setting *setting = setting_find(draft, name);
	struct value value = { setting->type, setting_field(setting, draft), word, .draft = draft };
	const bool parsed = setting->type->parse(&value);

	if (advice)
		*advice = value.advice;
	return parsed;
}

void setting_set(struct draft *draft, const char *name, const char *text, struct origin origin)
{
	const struct setting *setting = setting_find(draft, name);

	draft_set(draft, setting->type, setting_field(setting, draft), origin,
		  (struct word){ .text = text });
}
