/* Reads an LCDd.conf: its [server], [menu] and [linux_input], and which driver it chooses. */
#include "config/addresses.h"
#include "config/input_keys.h"
#include "config/lcdd/section.h"
#include "config/setting_table.h"
#include "config/steps.h"
#include <stdlib.h>
#include <string.h>

static bool add_name(struct input_settings *input, const char *text)
{
	return input_names_type.parse(
		&(struct value){ &input_names_type, FIELD(input->names), .word = { text, true } });
}

/* Reads a key's code, which is in C's notation, and its name. */
static void read_key(const struct lcdd_section *driver, const struct entry *entry)
{
	char *rest;
	const long code = strtol(entry->value.text, &rest, 0);

	if (rest == entry->value.text ||
	    !add_name(&driver->draft->settings.input, message_format("%ld%s", code, rest).text))
		lcdd_warn_ignored(driver, entry,
				  "expected a key's code and a name, such as 28,Enter");
}

static void read_input(const struct lcdd_section *driver)
{
	static const char *const usual_keys[] = {
		"1,Escape", "28,Enter", "96,Enter", "105,Left", "106,Right", "103,Up", "108,Down",
	};
	struct input_settings *input = &driver->draft->settings.input;
	const struct entry *device = lcdd_find(driver, "Device"), *key = lcdd_find(driver, "key");

	draft_set(driver->draft, &input_devices_type, FIELD(input->devices),
		  (struct origin){ "Device", device ? device->line : 0 },
		  (struct word){ device ? device->value.text : "/dev/input/event0", true });
	input->default_names = false;
	for (size_t i = 0; !key && i < COUNT_OF(usual_keys); i++)
		add_name(input, usual_keys[i]);
	for (; key; key = document_next(driver->document, key))
		read_key(driver, key);
}

enum { WAIT_MIN_S = 2, WAIT_MAX_S = 24 * 60 * 60 };

/*
 * Each row has the section and name of a setting of LCDd, our setting that can read its value, and
 * LCDd's default where that differs from ours.
 */
static const struct shared_setting {
	const char *section, *name, *ours, *fallback;
} shared_settings[] = {
	{ "server", "User", .ours = "user", .fallback = "nobody" },
	{ "server", "Access", .ours = "access" },
	{ "server", "Foreground", .ours = "foreground", .fallback = "no" },
	{ "server", "ReportToSyslog", .ours = "syslog" },
	{ "server", "AutoRotate", .ours = "rotate" },
	{ "server", "ServerScreen", .ours = "server_screen", .fallback = "yes" },
	{ "server", "Backlight", .ours = "backlight" },
	{ "server", "Heartbeat", .ours = "heartbeat" },
	{ "server", "ToggleRotateKey", .ours = "rotate_key" },
	{ "server", "PrevScreenKey", .ours = "previous_key" },
	{ "server", "NextScreenKey", .ours = "next_key" },
	{ "menu", "MenuKey", .ours = "menu_key", .fallback = "" },
	{ "menu", "EnterKey", .ours = "enter_key", .fallback = "" },
	{ "menu", "UpKey", .ours = "up_key", .fallback = "" },
	{ "menu", "DownKey", .ours = "down_key", .fallback = "" },
	{ "menu", "LeftKey", .ours = "left_key", .fallback = "" },
	{ "menu", "RightKey", .ours = "right_key", .fallback = "" },
	{ "menu", "PermissiveGoto", .ours = "permissive_goto" },
};

static void read_shared_setting(struct draft *draft, const struct document *document,
				const struct shared_setting *shared_setting)
{
	const struct lcdd_section section = { draft, document, shared_setting->section };
	const struct entry *entry = lcdd_find(&section, shared_setting->name);
	struct message advice;

	/* Values are read as if quoted, which leaves the names of keys to normalise_key_name(). */
	if (shared_setting->fallback)
		setting_parse(draft, shared_setting->ours,
			      (struct word){ shared_setting->fallback, true }, NULL);
	if (!entry)
		return;
	draft_note(draft, setting_field(setting_find(draft, shared_setting->ours), draft).at,
		   entry_origin(entry));
	if (!setting_parse(draft, shared_setting->ours, (struct word){ entry->value.text, true },
			   &advice))
		lcdd_warn_ignored(&section, entry, advice.text);
}

static void read_listener(const struct lcdd_section *server)
{
	struct listen_settings *listen = &server->draft->settings.listen;
	const struct entry *bind = lcdd_find(server, "Bind");
	const unsigned port = lcdd_number(server, "Port", DEFAULT_PORT, 0, UINT16_MAX + 1);

	if (port == 0 || port > UINT16_MAX)
		draft_error(server->draft, lcdd_find(server, "Port")->line,
			    "bad value for Port; expected 1 to 65535");
	draft_note(server->draft, listen, (struct origin){ "Bind", bind ? bind->line : 0 });
	if (!endpoints_set(listen, bind ? bind->value.text : NULL, (uint16_t)port) && bind)
		draft_error(server->draft, bind->line,
			    "bad value \"%.60s\" for Bind; expected an address such as 127.0.0.1 "
			    "or ::1",
			    bind->value.text);
}

static void read_wait_time(const struct lcdd_section *server)
{
	const struct entry *entry = lcdd_find(server, "WaitTime");
	char *end;

	if (!entry)
		return;

	const double seconds = strtod(entry->value.text, &end);

	if (*end || !(seconds <= WAIT_MAX_S)) {
		lcdd_warn_ignored(server, entry, "expected seconds, such as 4 or 2.5");
		return;
	}
	if (seconds < WAIT_MIN_S)
		draft_warning(server->draft, entry->line,
			      "WaitTime is raised to 2 seconds, as by LCDd");
	server->draft->settings.scene.wait_time_ms = (unsigned)(1000 * MAX(seconds, WAIT_MIN_S));
}

static void read_banner(const struct lcdd_section *server, const char *setting,
			struct banner *banner)
{
	const enum encoding sent = server->draft->settings.scene.encoding;
	const enum encoding encoding =
		sent == ENCODING_RAW || encoding_is_auto(sent) ? ENCODING_AUTO : sent;
	const struct entry *entry = document_find(server->document, server->name, setting);

	while (entry && value_add_banner_line(banner, entry->value.text, encoding)) {
		if (encoding == ENCODING_AUTO)
			entry_warn_unless_utf8(entry, server->draft->reporter);
		entry = document_next(server->document, entry);
	}
}

/* ENTER means Enter, unless a key has exactly that name, for which a client may be waiting. */
static void normalise_key_name(const struct settings *settings, char name[NAME_SIZE])
{
	const struct bus_settings *bus = &settings->hardware.bus;
	const char *usual = value_usual_key_name(name);

	for (size_t i = 0; i < bus->key_count; i++)
		if (strcmp(bus->keys[i].name, name) == 0)
			return;
	for (size_t i = 0; i < settings->input.name_count; i++)
		if (strcmp(settings->input.names[i].name, name) == 0)
			return;
	if (usual != name)
		field_set_text((struct field){ name, NAME_SIZE }, usual);
}

static void refuse_driver(struct draft *draft, unsigned line, const char *driver)
{
	draft_error(draft, line, "glyphd has no driver \"%.60s\"; it has " DRIVERS, driver);
}

/* If a file names several drivers, the one that comes first in this table is used. */
static const struct lcdd_driver {
	const char *name;
	lcdd_driver_fn *read; /* NULL for the virtual display */
} drivers[] = {
	{ "hd44780", lcdd_read_hd44780 },
	{ "virtual", NULL },
	{ "MtxOrb", lcdd_read_mtxorb },
	{ "SureElec", lcdd_read_sureelec },
	{ "CFontzPacket", lcdd_read_cfontzpacket },
};

/* A driver's section may have any name, if its setting File names the module. */
static bool is_module(const struct document *document, const char *name, const char *wanted)
{
	const struct entry *file = document_find(document, name, "File");
	const char *module = file ? basename(file->value.text) : name;

	return strcasecmp(module, wanted) == 0 ||
	       strcasecmp(module, message_format("%s.so", wanted).text) == 0;
}

/* Returns NULL if glyphd has no such driver. */
static const struct lcdd_driver *find_driver(const struct document *document, const char *name)
{
	for (size_t i = 0; i < COUNT_OF(drivers); i++)
		if (is_module(document, name, drivers[i].name))
			return &drivers[i];
	return NULL;
}

bool lcdd_is_own_entry(const struct entry *entry, const struct flags *flags)
{
	static const char *const server_settings[] = { "Driver", "DriverPath", "Bind",
						       "ReportToSyslog" };
	/*
	 * With -d, the driver needs no section, so Port alone marks an LCDd.conf. Without -d, Port
	 * is more likely a mistake in a glyphd.conf.
	 */
	bool is_own = flags->driver_count && entry_is(entry, "server", "Port");

	for (size_t i = 0; i < COUNT_OF(server_settings); i++)
		is_own |= entry_is(entry, "server", server_settings[i]);
	for (size_t i = 0; i < COUNT_OF(drivers); i++)
		is_own |= entry_is(entry, drivers[i].name, NULL);
	for (size_t i = 0; i < flags->driver_count; i++)
		is_own |= entry_is(entry, flags->drivers[i], NULL);
	return is_own;
}

/* Of several -d, returns hd44780, or else the last display that glyphd has. Without -d, NULL. */
static const char *choose_driver_flag(const struct flags *flags, const struct document *document)
{
	const char *chosen = flags->drivers[0];

	for (size_t i = 1; i < flags->driver_count && strcasecmp(chosen, "hd44780") != 0; i++)
		if (find_driver(document, flags->drivers[i]))
			chosen = flags->drivers[i];
	return chosen;
}

void lcdd_apply_driver_flag(struct draft *draft)
{
	const struct document no_sections = { 0 };
	const char *name = choose_driver_flag(draft->context->flags, &no_sections);
	const struct lcdd_driver *driver = name ? find_driver(&no_sections, name) : NULL;

	if (name && !driver)
		refuse_driver(draft, 0, name);
	else if (name && !driver->read)
		draft_set_bus(draft, BUS_VIRTUAL, (struct origin){ .name = "-d" });
}

/* Returns the Driver line to use, or NULL if the file names no driver that glyphd has. */
static const struct entry *find_usable_driver(const struct document *document)
{
	for (size_t i = 0; i < COUNT_OF(drivers); i++)
		for (const struct entry *entry = document_find(document, "server", "Driver"); entry;
		     entry = document_next(document, entry))
			if (is_module(document, entry->value.text, drivers[i].name))
				return entry;
	return NULL;
}

/* Of the drivers beside the display's, only linux_input is used. */
static void read_other_driver(const struct lcdd_section *server, const char *name, unsigned line)
{
	if (is_module(server->document, name, "linux_input"))
		read_input(&(struct lcdd_section){ server->draft, server->document, name });
	else
		draft_warning(server->draft, line,
			      "the driver \"%.60s\" is left out; glyphd drives one display, "
			      "with " DRIVERS,
			      name);
}

/* As in LCDd, -d replaces the file's whole list of drivers. */
static void read_other_drivers(const struct lcdd_section *server, const char *chosen)
{
	const struct flags *flags = server->draft->context->flags;

	for (size_t i = 0; i < flags->driver_count; i++)
		if (strcasecmp(flags->drivers[i], chosen) != 0)
			read_other_driver(server, flags->drivers[i], 0);
	for (const struct entry *entry = document_find(server->document, "server", "Driver");
	     entry && !flags->driver_count; entry = document_next(server->document, entry))
		if (strcasecmp(entry->value.text, chosen) != 0)
			read_other_driver(server, entry->value.text, entry->line);
}

/* Returns the Driver line to use, or NULL after reporting why there is none. */
static const struct entry *choose_driver(const struct lcdd_section *server)
{
	const struct document *document = server->document;
	const struct entry *first = document_find(document, "server", "Driver");
	const struct entry *chosen = find_usable_driver(document);
	const struct entry *heading = document_find(document, "server", NULL);

	if (!first)
		draft_error(server->draft, heading ? heading->line : 1,
			    "this LCDd.conf names no Driver in [server]; glyphd has " DRIVERS);
	else if (!chosen)
		refuse_driver(server->draft, first->line, first->value.text);
	return chosen;
}

/* The virtual display is like the one in the file, but an HD44780's wiring is not read. */
static void read_virtual(const struct lcdd_section *server, struct origin origin)
{
	const struct entry *entry = find_usable_driver(server->document);
	lcdd_driver_fn *read =
		entry ? find_driver(server->document, entry->value.text)->read : NULL;

	if (read && read != lcdd_read_hd44780)
		read(&(struct lcdd_section){ server->draft, server->document, entry->value.text },
		     origin);
	else
		lcdd_read_display(
			&(struct lcdd_section){ server->draft, server->document, "hd44780" });
	draft_set_bus(server->draft, BUS_VIRTUAL, origin);
}

static void read_drivers(const struct lcdd_section *server)
{
	const char *flag = choose_driver_flag(server->draft->context->flags, server->document);
	const struct entry *entry = flag ? NULL : choose_driver(server);
	const struct origin origin = entry ? entry_origin(entry) : (struct origin){ .name = "-d" };
	const char *name = entry ? entry->value.text : flag;
	const struct lcdd_driver *driver = name ? find_driver(server->document, name) : NULL;

	if (name && !driver)
		refuse_driver(server->draft, 0, name);
	if (!driver)
		return;
	if (driver->read)
		driver->read(&(struct lcdd_section){ server->draft, server->document, name },
			     origin);
	else
		read_virtual(server, origin);
	read_other_drivers(server, name);
}

void lcdd_read(struct draft *draft, const struct document *document)
{
	const struct lcdd_section server = { draft, document, "server" };
	struct scene_settings *scene = &draft->settings.scene;

	for (size_t i = 0; i < COUNT_OF(shared_settings); i++)
		read_shared_setting(draft, document, &shared_settings[i]);
	read_listener(&server);
	read_wait_time(&server);
	draft->settings.process.log_level = (enum log_level)lcdd_number(
		&server, "ReportLevel", LEVEL_WARNING, LEVEL_CRITICAL, LEVEL_DEBUG);
	scene->title_speed =
		lcdd_number(&server, "TitleSpeed", scene->title_speed, 0, TITLE_SPEED_MAX);
	scene->frame_us = lcdd_number(&server, "FrameInterval", scene->frame_us, 1000, 10000000);
	scene->drawn_cursor = true;
	scene->alert_light = ALERT_LIGHT_NO;
	read_drivers(&server);
	for (size_t role = 0; role < KEY_ROLE_COUNT; role++)
		normalise_key_name(&draft->settings, scene->keys[role]);
	read_banner(&server, "Hello", &scene->hello);
	read_banner(&server, "GoodBye", &scene->goodbye);
}
