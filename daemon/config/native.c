/*
 * Reads a glyphd.conf in one pass. What a setting of [display] means depends on the controller,
 * which any later line may name. So those settings are set aside until the end, when the family can
 * no longer change.
 */
#include "config/steps.h"

#include "config/setting_table.h"

#include <string.h>

/* Other programs have these names for our settings. They are refused, but with the right advice. */
static const struct {
	const char *setting;
	const char *other_names[8];
} foreign_names[] = {
	{ "controller", { "driver", "chip", "model" } },
	{ "device", { "port", "bus", "path" } },
	{ "flip", { "rotate", "rotation", "orientation" } },
	{ "pixels", { "resolution" } },
	{ "rom", { "charmap", "charset" } },
	{ "size", { "cols", "columns", "rows", "lines", "width", "height" } },
	{ "speed", { "baud", "baudrate", "baud_rate", "frequency" } },
	{ "type", { "interface", "connection" } },
};

static const char *our_name_for(const char *typed)
{
	for (size_t i = 0; i < COUNT_OF(foreign_names); i++)
		if (value_is_among(typed, foreign_names[i].other_names))
			return foreign_names[i].setting;
	return NULL;
}

/* Returns the first family of displays that has a setting of its own with this name, or NULL. */
static const struct family *family_with_setting(const struct draft *draft, const char *name)
{
	for (const struct family *const *family = draft->context->families; *family; family++)
		for (size_t i = 0; i < (*family)->setting_count; i++)
			if (strcasecmp((*family)->settings[i].name, name) == 0)
				return *family;
	return NULL;
}

/* Returns the section that has this setting with any controller, or NULL. */
static const char *section_with_setting(const struct draft *draft, const char *name)
{
	const struct setting *setting = setting_find(draft, name);

	if (setting)
		return setting->section;
	return family_with_setting(draft, name) ? "display" : NULL;
}

static void report_unknown_setting(struct draft *draft, const struct entry *entry,
				   const struct spelling *spelling)
{
	const bool is_in_display = entry_is(entry, "display", NULL);
	const char *our_name = is_in_display || entry_is(entry, "bus", NULL)
				       ? our_name_for(entry->name.text)
				       : NULL;
	const char *name = our_name ? our_name : entry->name.text;
	const char *section = section_with_setting(draft, name);
	struct message advice = spelling_advice(spelling);

	if (section && is_in_display && !setting_find(draft, name))
		advice = message_format(
			"\"%s\" needs another controller, such as %s", name,
			family_with_setting(draft, name)->controller_at(0)->names[0]);
	else if (section && our_name)
		advice = message_format("did you mean \"%s\" in [%s]?", our_name, section);
	else if (section)
		advice = message_format("it belongs in [%s]", section);
	draft_error(draft, entry->line, "unknown key \"%s\" in [%s]; %s", entry->name.text,
		    entry->section, advice.text);
}

static void set_once(struct draft *draft, const struct entry *entry, const struct value_type *type,
		     struct field field)
{
	const struct origin *earlier = draft_origin(draft, field.at);

	/* An empty value leaves the default, except in a banner, where it is an empty line. */
	if (!*entry->value.text && !type->count)
		return;
	entry_warn_unless_utf8(entry, draft->reporter);
	if (earlier && !type->adds_up)
		draft_error(draft, entry->line, "%s is already set on line %u; keep one",
			    entry->name.text, earlier->line);
	else
		draft_set(draft, type, field, entry_origin(entry), entry->value);
}

/* Controllers, boards and types of bus are all named after chips, so they are easily mixed up. */
static bool report_value_of_other_setting(struct draft *draft, const struct entry *entry,
					  const struct setting *setting)
{
	static const char *const named_after_chips[] = { "controller", "board", "type" };

	if (strcmp(setting->name, "controller") != 0 && strcmp(setting->name, "type") != 0)
		return false;
	for (size_t i = 0; i < COUNT_OF(named_after_chips); i++) {
		const struct setting *other = setting_find(draft, named_after_chips[i]);
		struct draft trial = *draft;

		if (other == setting || !setting_parse(&trial, other->name, entry->value, NULL))
			continue;
		draft_note(draft, setting_field(setting, draft).at, entry_origin(entry))->rejected =
			true;
		draft_error(draft, entry->line, "%s is a %s, not a %s; write \"%s = %s\" in [%s]",
			    entry->value.text, other->name, setting->name, other->name,
			    entry->value.text, other->section);
		return true;
	}
	return false;
}

static void read_setting(struct draft *draft, const struct entry *entry)
{
	const struct setting *setting = setting_find_in(draft, entry->section, entry->name.text);
	struct spelling spelling = { .typed = entry->name.text };

	/* These settings depend on the controller, so they are skipped while it is unknown. */
	if (draft_controller_is_unknown(draft) && entry_is(entry, "display", NULL) &&
	    (family_with_setting(draft, entry->name.text) || entry_is(entry, "display", "size")))
		return;
	if (setting) {
		if (!report_value_of_other_setting(draft, entry, setting))
			set_once(draft, entry, setting->type, setting_field(setting, draft));
		return;
	}
	for (size_t i = 0; (setting = setting_at(draft, i)); i++)
		if (strcasecmp(setting->section, entry->section) == 0)
			spelling_offer(&spelling, setting->name);
	report_unknown_setting(draft, entry, &spelling);
}

static void read_pin(struct draft *draft, const struct entry *entry)
{
	struct pin *pins = draft->settings.hardware.bus.pins;
	struct spelling spelling = { .typed = entry->name.text };

	for (size_t role = 0; role < PIN_COUNT; role++) {
		if (strcasecmp(pin_names[role], entry->name.text) == 0) {
			set_once(draft, entry, &pin_type, FIELD(pins[role]));
			return;
		}
		spelling_offer(&spelling, pin_names[role]);
	}
	report_unknown_setting(draft, entry, &spelling);
}

static void read_key(struct draft *draft, const struct entry *entry)
{
	struct key_wiring *key =
		board_add_key(&draft->settings.hardware.bus, "", (struct board_pin){ 0 });
	const struct origin name = { .name = "a key's name", .line = entry->line };

	if (!key) {
		draft_error(draft, entry->line, "too many keys; at most %d can be wired", KEYS_MAX);
		return;
	}
	/* Elsewhere "off" means no key, but in [keys] it is a name like any other. */
	if (draft_set(draft, &key_name_type, FIELD(key->name), name, entry->name) && !*key->name)
		field_set_text(FIELD(key->name), entry->name.text);
	draft_set(draft, &pin_type, FIELD(key->pin), entry_origin(entry), entry->value);
}

static const struct section {
	const char *name;
	void (*read)(struct draft *draft, const struct entry *entry);
	bool in_lcdd_too;
} sections[] = {
	{ "server", .read = read_setting, .in_lcdd_too = true },
	{ "screens", .read = read_setting },
	{ "menu", .read = read_setting, .in_lcdd_too = true },
	{ "display", .read = read_setting },
	{ "bus", .read = read_setting },
	{ "pins", .read = read_pin },
	{ "keys", .read = read_key },
	{ "input", .read = read_setting },
};

bool native_is_own_entry(const struct entry *entry)
{
	for (size_t i = 0; i < COUNT_OF(sections); i++)
		if (!sections[i].in_lcdd_too && entry_is(entry, sections[i].name, NULL))
			return true;
	return entry_is(entry, "server", "tcp") || entry_is(entry, "server", "socket");
}

/* After a mistyped heading, the settings are checked as those of the section that was meant. */
static const struct section *enter_section(struct draft *draft, const struct entry *heading)
{
	struct spelling spelling = { .typed = heading->section };
	const struct section *section = NULL;

	for (size_t i = 0; i < COUNT_OF(sections); i++) {
		spelling_offer(&spelling, sections[i].name);
		if (spelling.nearest == sections[i].name)
			section = &sections[i];
	}
	if (!section || spelling.distance)
		draft_error(draft, heading->line, "unknown section [%s]; %s", heading->section,
			    spelling_advice(&spelling).text);
	draft->lists_keys |= section && section->read == read_key;
	return section;
}

static void report_setting_without_section(struct draft *draft, const struct entry *entry)
{
	const char *section = section_with_setting(draft, entry->name.text);

	draft_error(draft, entry->line,
		    "\"%s\" is in no section; put a heading such as [%s] above it",
		    entry->name.text, section ? section : "pins");
}

static void take_boards_controller(struct draft *draft, const struct board *board)
{
	const struct display_settings *display = &draft->settings.hardware.display;
	const struct origin *named = draft_origin(draft, &display->controller);

	if (!named) {
		setting_set(draft, "controller", board->controller,
			    *draft_origin(draft, &draft->board));
	} else if (!draft_controller_is_unknown(draft) &&
		   strcmp(board->controller, family_controller_name(display)) != 0) {
		draft_error(draft, named->line, "the board %s has a %s; remove controller or board",
			    board->names[0], board->controller);
		draft_note(draft, &display->controller, *named)->rejected = true;
	}
}

void native_read(struct draft *draft, struct document *document)
{
	const struct section *section = NULL;

	for (size_t i = 0; i < document->count; i++) {
		struct entry *entry = &document->entries[i];

		if (!entry->name.text) {
			section = enter_section(draft, entry);
		} else if (!*entry->section) {
			report_setting_without_section(draft, entry);
		} else if (section) {
			entry->section = section->name;
			entry->is_set_aside = entry_is(entry, "display", NULL) &&
					      !entry_is(entry, "display", "controller");
			if (!entry->is_set_aside)
				section->read(draft, entry);
		}
	}
	if (draft->board && *draft->board->controller)
		take_boards_controller(draft, draft->board);
	for (size_t i = 0; i < document->count; i++)
		if (document->entries[i].is_set_aside)
			read_setting(draft, &document->entries[i]);
}
