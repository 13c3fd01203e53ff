#include "config/steps.h"

#include "common/spelling.h"
#include "config/boards.h"
#include "config/keys.h"

#include <string.h>

static void report_unknown_key(struct draft *draft, const struct entry *entry,
			       const struct spelling *spelling)
{
	const struct key *elsewhere = keys_find(draft, entry->key.text);
	const struct message advice =
		elsewhere ? message_format("it belongs in [%s]", elsewhere->section)
			  : spelling_advice(spelling);
	draft_error(draft, entry->line, "unknown key \"%s\" in [%s]; %s", entry->key.text,
		    entry->section, advice.text);
}

static void set_once(struct draft *draft, const struct entry *entry, const struct value_type *type,
		     struct field field)
{
	const struct origin *earlier = draft_origin(draft, field.at);

	/* No value leaves the default, but it is a line of a banner. */
	if (!*entry->value.text && !type->count)
		return;
	entry_warn_unless_utf8(entry, draft->reporter);
	if (earlier && !type->adds_up)
		draft_error(draft, entry->line, "%s is already set on line %u; keep one",
			    entry->key.text, earlier->line);
	else
		draft_set(draft, type, field, entry_origin(entry), entry->value);
}

static void read_setting(struct draft *draft, const struct entry *entry)
{
	const struct key *key = keys_find_in(draft, entry->section, entry->key.text);
	struct spelling spelling = { .typed = entry->key.text };

	if (key) {
		set_once(draft, entry, key->type, key_field(key, draft));
		return;
	}
	for (size_t i = 0; (key = keys_at(draft, i)); i++)
		if (strcasecmp(key->section, entry->section) == 0)
			spelling_offer(&spelling, key->name);
	report_unknown_key(draft, entry, &spelling);
}

static void read_pin(struct draft *draft, const struct entry *entry)
{
	struct pin *pins = draft->settings.hardware.bus.pins;
	struct spelling spelling = { .typed = entry->key.text };

	for (size_t role = 0; role < PIN_COUNT; role++) {
		if (strcasecmp(pin_names[role], entry->key.text) == 0) {
			set_once(draft, entry, &pin_type, FIELD(pins[role]));
			return;
		}
		spelling_offer(&spelling, pin_names[role]);
	}
	report_unknown_key(draft, entry, &spelling);
}

static void read_button(struct draft *draft, const struct entry *entry)
{
	struct bus_settings *bus = &draft->settings.hardware.bus;

	if (bus->key_count == KEYS_MAX) {
		draft_error(draft, entry->line, "too many keys; at most %d can be wired", KEYS_MAX);
		return;
	}

	struct key_wiring *key = &bus->keys[bus->key_count++];
	const struct origin name = { .name = "a key's name", .line = entry->line };

	/* "off" takes a role's key away, but here it is a name like any other. */
	if (draft_set(draft, &key_name_type, FIELD(key->name), name, entry->key) && !*key->name)
		field_set_text(FIELD(key->name), entry->key.text);
	draft_set(draft, &pin_type, FIELD(key->pin), entry_origin(entry), entry->value);
}

static const struct section {
	const char *name;
	void (*read)(struct draft *draft, const struct entry *entry);
	bool in_lcdd_too;
} sections[] = {
	{ "server", read_setting, true }, { "screens", read_setting, false },
	{ "menu", read_setting, true },	  { "display", read_setting, false },
	{ "bus", read_setting, false },	  { "pins", read_pin, false },
	{ "keys", read_button, false },	  { "input", read_setting, false },
};

bool native_recognise(const struct document *document)
{
	for (size_t i = 0; i < COUNT_OF(sections); i++)
		if (!sections[i].in_lcdd_too && document_find(document, sections[i].name, NULL))
			return true;
	return document_find(document, "server", "tcp") ||
	       document_find(document, "server", "socket");
}

/* After a mistyped heading, its keys are checked as those of the section that was meant. */
static const struct section *enter_section(struct draft *draft, const struct entry *heading)
{
	struct spelling spelling = { .typed = heading->section };
	const struct section *nearest = NULL;

	for (size_t i = 0; i < COUNT_OF(sections); i++) {
		spelling_offer(&spelling, sections[i].name);
		if (spelling.nearest == sections[i].name)
			nearest = &sections[i];
	}
	if (!nearest || spelling.distance)
		draft_error(draft, heading->line, "unknown section [%s]; %s", heading->section,
			    spelling_advice(&spelling).text);
	return nearest;
}

static void report_key_without_section(struct draft *draft, const struct entry *entry)
{
	const struct key *key = keys_find(draft, entry->key.text);

	draft_error(draft, entry->line,
		    "\"%s\" is in no section; put a heading such as [%s] above it", entry->key.text,
		    key ? key->section : "pins");
}

/* The controller decides which other keys exist, wherever it stands or if a board implies it. */
static void choose_family(struct draft *draft, const struct document *document)
{
	const struct entry *controller = document_find(document, "display", "controller");
	const struct entry *named = document_find(document, "bus", "board");
	const struct board *board = named ? board_named(named->value.text) : NULL;

	if (board && board->controller)
		keys_parse(draft, "controller", (struct word){ .text = board->controller }, NULL);
	if (controller)
		keys_parse(draft, "controller", controller->value, NULL);
}

void native_read(struct draft *draft, const struct document *document)
{
	const struct section *section = NULL;

	choose_family(draft, document);
	draft->lists_keys = document_find(document, "keys", NULL) != NULL;
	for (size_t i = 0; i < document->count; i++) {
		struct entry entry = document->entries[i];

		if (!entry.key.text) {
			section = enter_section(draft, &entry);
		} else if (section) {
			entry.section = section->name;
			section->read(draft, &entry);
		} else if (!*entry.section) {
			report_key_without_section(draft, &entry);
		}
	}
}
