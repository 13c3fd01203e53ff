/* Completes the pins and keys from the board, and reports wiring that cannot work. */
#include "config/steps.h"

#include "config/family.h"

#include <ctype.h>
#include <string.h>

enum { PORT_BITS = 8, USES_MAX = PIN_COUNT + KEYS_MAX };

/* A use is a pin of the module or of a key, with the place where it was given. */
struct use {
	struct pin *pin;
	struct origin origin;
};

/* Returns the roles that were given a pin, even a wrong one. */
static pin_set given_roles(struct draft *draft, const struct bus_settings *bus)
{
	pin_set roles = 0;

	for (size_t role = 0; role < PIN_COUNT; role++)
		if (bus->pins[role].wired || draft_rejected(draft, &bus->pins[role]))
			roles |= PIN_BIT(role);
	return roles;
}

static void apply_board(struct draft *draft, struct bus_settings *bus)
{
	const char *usual = bus->type->usual_board;
	const struct board *board = !draft->board && usual ? board_named(usual) : draft->board;
	const pin_set given = given_roles(draft, bus);

	/*
	 * An adapter's pins apply only if the file gives none. A whole module's pins fill in those
	 * that the file leaves out, if the module is on its usual bus.
	 */
	if (board &&
	    (*board->controller ? &draft->context->buses[board->bus] == bus->type : !given))
		for (size_t role = 0; role < PIN_COUNT; role++)
			if (!(given & PIN_BIT(role)))
				board_wire(&bus->pins[role], board->pins[role]);
}

static bool same_place(const struct pin *a, const struct pin *b)
{
	return a->number == b->number && strcmp(a->line, b->line) == 0 &&
	       strcmp(a->chip, b->chip) == 0;
}

static bool is_wired_to_module(const struct bus_settings *bus, const struct pin *pin)
{
	for (size_t role = 0; role < PIN_COUNT; role++)
		if (bus->pins[role].wired && same_place(&bus->pins[role], pin))
			return true;
	return false;
}

/* A whole module's keys are on GPIO lines. A key is left out if the file uses its line. */
static void add_board_keys(struct bus_settings *bus, const struct board *board)
{
	const bool has_gpio_lines = bus->type->allowed && !bus->type->bits;

	for (size_t i = 0; i < BOARD_KEYS_MAX && *board->keys[i].name; i++) {
		const struct pin place = { .number = board->keys[i].pin.number };

		if (!*board->controller || (has_gpio_lines && !is_wired_to_module(bus, &place)))
			board_add_key(bus, board->keys[i].name, board->keys[i].pin);
	}
}

/* A display with commands of its own reports its keys itself. On other buses, an adapter may. */
static const struct numbered_keys *numbered_keys_of(const struct hardware_settings *hardware)
{
	return controller_is_on(hardware, LINK_SERIAL)
		       ? &family_controller(&hardware->display)->keys
		       : &hardware->bus.type->keys;
}

static void add_usual_keys(struct draft *draft, struct bus_settings *bus)
{
	const struct numbered_keys *keys = numbered_keys_of(&draft->settings.hardware);

	if (draft->board)
		add_board_keys(bus, draft->board);
	for (unsigned i = 0; keys->names[i]; i++)
		board_add_key(bus, keys->names[i],
			      (struct board_pin){ .wired = true, .number = keys->first + i });
}

/* Returns the name that the file's format has for a pin. */
static const char *role_name(const struct draft *draft, size_t role)
{
	return draft->pin_settings[role] ? draft->pin_settings[role] : pin_names[role];
}

static struct use use_of(struct draft *draft, const struct bus_settings *bus, struct pin *pin,
			 const char *name)
{
	const struct origin *origin = draft_origin(draft, pin);
	const struct origin implied = { .name = name,
					.line = draft_line(draft, &draft->board, &bus->type) };

	return (struct use){ .pin = pin, .origin = origin ? *origin : implied };
}

static size_t list_uses(struct draft *draft, struct bus_settings *bus, struct use uses[USES_MAX])
{
	size_t count = 0;

	for (size_t role = 0; role < PIN_COUNT; role++)
		if (bus->pins[role].wired)
			uses[count++] =
				use_of(draft, bus, &bus->pins[role], role_name(draft, role));
	for (size_t i = 0; i < bus->key_count; i++)
		if (bus->keys[i].pin.wired)
			uses[count++] = use_of(draft, bus, &bus->keys[i].pin, bus->keys[i].name);
	return count;
}

/* Data sheets call an expander's bits P3, GP3, A6, GPA6 or B0. */
static void number_port_bit(struct pin *pin)
{
	static const struct named_value ports[] = {
		{ "P", 0 },	    { "GP", 0 },	  { "A", 0 }, { "GPA", 0 },
		{ "B", PORT_BITS }, { "GPB", PORT_BITS }, { 0 },
	};
	const size_t length = strcspn(pin->line, "0123456789");
	char port_name[NAME_SIZE] = { 0 };
	const struct named_value *port =
		named_value_find(ports, memcpy(port_name, pin->line, length));

	if (port && value_read_unsigned(pin->line + length, PORT_BITS - 1, &pin->number)) {
		pin->number += port->value;
		field_set_text(FIELD(pin->line), "");
	}
}

static void check_expander_bit(struct draft *draft, const struct bus_settings *bus,
			       const struct use *use)
{
	number_port_bit(use->pin);
	if (*use->pin->line || *use->pin->chip || use->pin->number >= bus->type->bits)
		draft_error(draft, use->origin.line, "%s is not a bit of the %s; expected 0 to %u",
			    use->origin.name, bus->type->name, bus->type->bits - 1);
}

static void check_reported_key(struct draft *draft, const struct key_wiring *key)
{
	const struct hardware_settings *hardware = &draft->settings.hardware;
	const struct controller_traits *controller = family_controller(&hardware->display);
	const struct numbered_keys *keys = numbered_keys_of(hardware);
	const bool is_the_displays = controller_is_on(hardware, LINK_SERIAL);
	const int letter = toupper((unsigned char)*key->pin.line), last_letter = 'A' + KEYS_MAX - 1;
	struct message advice = { "it has none, so remove [keys]" };
	bool exists = false;

	for (unsigned i = 0; keys->names[i]; i++) {
		exists |= key->pin.number == keys->first + i;
		advice = message_format("expected %u to %u", keys->first, keys->first + i);
	}
	if (is_the_displays && controller->has_lettered_keys) {
		exists = letter >= 'A' && letter <= last_letter && !key->pin.line[1];
		advice = message_format("expected the letter that it sends, A to %c", last_letter);
	}
	if ((is_the_displays || keys->names[0]) && key->pin.wired &&
	    (!exists || key->pin.active_low))
		draft_error(draft, draft_line(draft, &key->pin, NULL),
			    "%s is not a key of the %s; %s", key->name,
			    is_the_displays ? controller->names[0] : hardware->bus.type->name,
			    advice.text);
}

static struct message free_bit_advice(struct draft *draft, const struct bus_settings *bus,
				      const struct use *uses, size_t count)
{
	for (unsigned bit = 0; bit < bus->type->bits; bit++) {
		size_t i = 0;

		while (i < count && uses[i].pin->number != bit)
			i++;
		if (i == count)
			return draft->pins_are_masks ? message_format("0x%02x is free", 1U << bit)
						     : message_format("%u is free", bit);
	}
	return message_format("each needs its own");
}

static void check_clashes(struct draft *draft, const struct bus_settings *bus,
			  const struct use *uses, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		const struct use *second = &uses[i], *first = uses;

		while (first < second && !same_place(first->pin, second->pin))
			first++;
		if (first == second)
			continue;
		/* Blame the later line. Among an LCDd.conf's masks, blame the later role. */
		if (first->origin.line > second->origin.line && !draft->pins_are_masks) {
			second = first;
			first = &uses[i];
		}
		draft_error(draft, second->origin.line, "%s uses the same pin as %s (line %u); %s",
			    second->origin.name, first->origin.name, first->origin.line,
			    free_bit_advice(draft, bus, uses, count).text);
	}
}

static struct message role_list(const struct draft *draft, pin_set roles)
{
	struct message list = { 0 };

	for (size_t role = 0; role < PIN_COUNT; role++)
		if (roles & PIN_BIT(role))
			message_list(&list, role_name(draft, role));
	return list;
}

static void check_missing(struct draft *draft, const struct bus_settings *bus)
{
	const pin_set given = given_roles(draft, bus);
	const bool is_wide = given & bus->type->allowed & LOW_DATA_PINS;
	const pin_set missing = (bus->type->needed | (is_wide ? LOW_DATA_PINS : 0)) & ~given;
	const char *hint = "";

	if (is_wide && (missing & DATA_PINS & ~LOW_DATA_PINS))
		hint = "; a 4-bit bus uses d4 to d7";
	else if (bus->type->bits)
		hint = "; pins given in [pins] are the whole wiring";
	if (missing)
		draft_error(draft, draft_line(draft, &draft->board, &bus->type),
			    "missing pins for %s: %s%s", bus->type->name,
			    role_list(draft, missing).text, hint);
}

static void check_roles(struct draft *draft, struct bus_settings *bus)
{
	for (size_t role = 0; role < PIN_COUNT; role++) {
		const struct origin origin =
			use_of(draft, bus, &bus->pins[role], pin_names[role]).origin;

		if (bus->pins[role].wired && !(bus->type->allowed & PIN_BIT(role)))
			draft_error(draft, origin.line, "%s has no pin %s; its pins are: %s",
				    bus->type->name, origin.name,
				    bus->type->allowed ? role_list(draft, bus->type->allowed).text
						       : "none");
		else if (bus->pins[role].active_low && !(PIN_BIT(role) & LIGHT_PINS))
			draft_error(draft, origin.line,
				    "%s cannot be inverted; ! is for lights and keys", origin.name);
	}
	if (bus->key_count && !bus->type->has_inputs)
		draft_error(draft, draft_line(draft, &bus->keys[0].pin, &bus->type),
			    "%s has no inputs for keys; remove [keys]", bus->type->name);
}

static void decide_reading(struct draft *draft, struct bus_settings *bus)
{
	const struct origin *origin = draft_origin(draft, &bus->read);

	/* A 5 V module that is read can damage 3.3 V GPIO, so there the user must ask for it. */
	if (!origin)
		bus->read = bus->type->bits && bus->type->has_inputs && bus->pins[PIN_RW].wired;
	else if (bus->read && !(given_roles(draft, bus) & PIN_BIT(PIN_RW)))
		draft_error(draft, origin->line,
			    "reading needs the pin rw; wire it, or set read = no");
}

void complete_wiring(struct draft *draft)
{
	struct bus_settings *bus = &draft->settings.hardware.bus;
	struct use uses[USES_MAX];

	apply_board(draft, bus);
	if (!draft->lists_keys && !bus->key_count)
		add_usual_keys(draft, bus);

	const size_t count = list_uses(draft, bus, uses);

	for (size_t i = 0; i < count && bus->type->bits; i++)
		check_expander_bit(draft, bus, &uses[i]);
	check_clashes(draft, bus, uses, count);
	if (bus_is_virtual(bus)) {
		/* Changing the type alone is enough to try a file without its module. */
		memset(bus, 0, sizeof(*bus));
		bus->type = &draft->context->buses[BUS_VIRTUAL];
		return;
	}
	check_roles(draft, bus);
	for (size_t i = 0; i < bus->key_count; i++)
		check_reported_key(draft, &bus->keys[i]);
	check_missing(draft, bus);
	decide_reading(draft, bus);
}
