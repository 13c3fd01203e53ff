#include "config/config.h"

#include "config/addresses.h"
#include "config/keys.h"

#include <string.h>

static void print_heading(const char *section, const char **current, FILE *out)
{
	if (!*current || strcmp(*current, section) != 0)
		fprintf(out, "%s[%s]\n", *current ? "\n" : "", section);
	*current = section;
}

/* An empty text or list, or a speed that is not known, is said by leaving the key out. */
static bool is_unset(const struct value_type *type, struct field field)
{
	return (type == &text_type || type == &networks_type ||
		(type->least && !type->may_be_off)) &&
	       field_is_zero(field);
}

static size_t times_to_print(const struct key *key, struct draft *draft)
{
	const struct field field = key_field(key, draft);

	if (strcmp(key->section, "input") == 0 && !draft->settings.input.device_count)
		return 0;

	if (!key->type->print || is_unset(key->type, field) ||
	    (key->applies && !key->applies(&draft->settings.hardware)))
		return 0;
	return key->type->count ? key->type->count(field) : 1;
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
	/* Without the heading, such a display would get its usual keys. */
	if (bus->type->has_inputs && !bus->type->allowed)
		print_heading("keys", section, out);
	for (size_t i = 0; i < bus->key_count; i++) {
		print_heading("keys", section, out);
		value_print_key_name(bus->keys[i].name, out);
		print_pin_line(&bus->keys[i].pin, out);
	}
}

/* A default path stays optional only if it is written as such. */
static void hide_default_path(const char *key, struct field path, FILE *out)
{
	fprintf(out, "# %s = " AUTO_PATH " stands for ", key);
	quoting_print_if_needed(path.at, out);
	fputs(", if it can be created.\n", out);
	field_set_text(path, AUTO_PATH);
}

void config_print(const struct settings *settings, FILE *out)
{
	struct draft draft = { .settings = *settings };
	const struct key *key;
	const char *section = NULL;

	if (settings->listen.socket_optional)
		hide_default_path("socket", FIELD(draft.settings.listen.socket_path), out);
	if (settings->process.state_optional)
		hide_default_path("state", FIELD(draft.settings.process.state_path), out);
	for (size_t k = 0; (key = keys_at(&draft, k)); k++)
		for (size_t i = 0; i < times_to_print(key, &draft); i++) {
			const struct value value = { key->type, key_field(key, &draft),
						     .draft = &draft, .index = i };

			print_heading(key->section, &section, out);
			fprintf(out, "%s = ", key->name);
			key->type->print(&value, out);
			fputc('\n', out);
		}
	print_wiring(&draft.settings.hardware.bus, &section, out);
}
