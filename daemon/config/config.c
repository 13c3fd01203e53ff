/* Loads a configuration in either format, and prints settings as a glyphd.conf. */
#include "config/config.h"
#include "common/file.h"
#include "config/addresses.h"
#include "config/setting_table.h"
#include "config/steps.h"
#include <errno.h>
#include <string.h>

enum { FILE_SIZE_MAX = 4 << 20 };

/* The format is decided only here, and only that format's reader then sees the file. */
static bool is_lcdd_conf(const struct document *document, const struct flags *flags)
{
	bool has_ours = false, has_lcdds = false;

	for (size_t i = 0; i < document->count; i++) {
		if (entry_is(&document->entries[i], "hd44780", NULL))
			return true;
		has_ours |= native_is_own_entry(&document->entries[i]);
		has_lcdds |= lcdd_is_own_entry(&document->entries[i], flags);
	}
	return has_lcdds && !has_ours;
}

static bool parse(struct settings *settings, const void *bytes, size_t size, const char *path,
		  const struct config_context *context)
{
	struct reporter reporter = { .file = path, .report = context->report };
	struct document document;
	struct draft draft;

	draft_init(&draft, context, &reporter);
	if (document_parse(&document, bytes, size, &reporter)) {
		if (is_lcdd_conf(&document, context->flags)) {
			lcdd_read(&draft, &document);
		} else {
			native_read(&draft, &document);
			lcdd_apply_driver_flag(&draft);
		}
		complete_server(&draft);
		complete_hardware(&draft);
		if (context->flags->action == ACTION_CHECK)
			check_machine(&draft);
	}
	document_free(&document);
	if (!reporter.errors)
		memcpy(settings, &draft.settings, sizeof(*settings));
	return !reporter.errors;
}

bool config_parse(struct settings *settings, const void *bytes, size_t size,
		  const struct config_context *context)
{
	return parse(settings, bytes, size, "glyphd.conf", context);
}

bool config_load(struct settings *settings, const struct config_context *context)
{
	const struct flags *flags = context->flags;
	char usual_path[sizeof(GLYPHD_SYSCONFDIR "/glyphd/.conf") + NAME_SIZE] =
		GLYPHD_SYSCONFDIR "/glyphd.conf";
	bool loaded = false;
	size_t size;

	if (flags->instance)
		snprintf(usual_path, sizeof(usual_path), GLYPHD_SYSCONFDIR "/glyphd/%s.conf",
			 flags->instance);

	const char *path = flags->config_path ? flags->config_path : usual_path;
	char *bytes = file_read(path, FILE_SIZE_MAX, &size);

	if (bytes || (errno == ENOENT && !flags->config_path && !flags->instance))
		loaded = parse(settings, bytes, size, path, context);
	else
		report_error(&(struct reporter){ .report = context->report }, 0,
			     "%s: cannot read it: %s", path, strerror(errno));
	free(bytes);
	return loaded;
}

static void print_heading(const char *section, const char **current, FILE *out)
{
	if (!*current || strcmp(*current, section) != 0)
		fprintf(out, "%s[%s]\n", *current ? "\n" : "", section);
	*current = section;
}

/* An empty text or list, or an unknown speed, is expressed by leaving the setting out. */
static bool is_unset(const struct value_type *type, struct field field)
{
	return (type == &text_type || type == &networks_type ||
		(type->least && !type->may_be_off)) &&
	       field_is_zero(field);
}

static size_t times_to_print(const struct setting *setting, struct draft *draft)
{
	const struct field field = setting_field(setting, draft);

	if (strcmp(setting->section, "input") == 0 && !draft->settings.input.device_count)
		return 0;
	if (!setting->type->print || is_unset(setting->type, field) ||
	    (setting->applies && !setting->applies(&draft->settings.hardware)))
		return 0;
	return setting->type->count ? setting->type->count(field) : 1;
}

static void print_pin_line(struct pin *pin, FILE *out)
{
	fputs(" = ", out);
	pin_type.print(&(struct value){ &pin_type, .field = FIELD(*pin) }, out);
	fputc('\n', out);
}

static void print_pins(struct bus_settings *bus, enum pin_role first, enum pin_role last,
		       const char **section, FILE *out)
{
	for (enum pin_role role = first; role <= last; role++) {
		if (!bus->pins[role].wired)
			continue;
		print_heading("pins", section, out);
		fputs(pin_names[role], out);
		print_pin_line(&bus->pins[role], out);
	}
}

static void print_wiring(struct bus_settings *bus, const char **section, FILE *out)
{
	/* Control lines read best before the data lines. */
	print_pins(bus, PIN_RS, PIN_E2, section, out);
	print_pins(bus, PIN_D0, PIN_D7, section, out);
	print_pins(bus, PIN_BACKLIGHT, PIN_RESET, section, out);
	/* Without the heading, a display that reports its own keys would get its usual ones. */
	if (bus->type->has_inputs && !bus->type->allowed)
		print_heading("keys", section, out);
	for (size_t i = 0; i < bus->key_count; i++) {
		print_heading("keys", section, out);
		value_print_key_name(bus->keys[i].name, out);
		print_pin_line(&bus->keys[i].pin, out);
	}
}

/* A default path stays optional only if it is written as "auto". */
static void hide_default_path(const char *setting, struct field path, FILE *out)
{
	fprintf(out, "# %s = " AUTO_PATH " stands for ", setting);
	quoting_print_if_needed(path.at, out);
	fputs(", if it can be created.\n", out);
	field_set_text(path, AUTO_PATH);
}

void config_print(const struct settings *settings, FILE *out)
{
	struct draft draft = { .settings = *settings };
	const struct setting *setting;
	const char *section = NULL;

	if (settings->listen.socket_optional)
		hide_default_path("socket", FIELD(draft.settings.listen.socket_path), out);
	if (settings->process.state_optional)
		hide_default_path("state", FIELD(draft.settings.process.state_path), out);
	for (size_t k = 0; (setting = setting_at(&draft, k)); k++)
		for (size_t i = 0; i < times_to_print(setting, &draft); i++) {
			const struct value value = { setting->type, setting_field(setting, &draft),
						     .draft = &draft, .index = i };

			print_heading(setting->section, &section, out);
			fprintf(out, "%s = ", setting->name);
			setting->type->print(&value, out);
			fputc('\n', out);
		}
	print_wiring(&draft.settings.hardware.bus, &section, out);
}
