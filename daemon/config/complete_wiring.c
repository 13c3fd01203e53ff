#include "config/steps.h"

#include "config/boards.h"

#include <string.h>

enum { PORT_BITS = 8, USES_MAX = PIN_COUNT + KEYS_MAX };

/* A pin of the module, or a key. */
struct use {
	struct pin *pin;
	struct origin origin;
};

static struct bus_settings *bus_of(struct draft *draft)
{
	return &draft->settings.hardware.bus;
}

static unsigned bus_line(struct draft *draft)
{
	return draft_line(draft, &draft->board, &bus_of(draft)->type);
}

/* The roles that were given a pin, even a wrong one. */
static uint32_t given_roles(struct draft *draft)
{
	const struct pin *pins = bus_of(draft)->pins;
	uint32_t roles = 0;

	for (size_t role = 0; role < PIN_COUNT; role++)
		if (pins[role].wired || draft_rejected(draft, &pins[role]))
			roles |= ROLE(role);
	return roles;
}

static void apply_board(struct draft *draft)
{
	struct bus_settings *bus = bus_of(draft);
	const struct board *board = draft->board ? draft->board : board_usual(bus->type);

	/* An adapter's pins go together, but those beside a module's own interface do not. */
	if (board && (board->controller ? board->type == bus->type : !given_roles(draft)))
		for (size_t role = 0; role < PIN_COUNT; role++)
			if (board->pins[role] && !(given_roles(draft) & ROLE(role)))
				board_pin(board->pins[role], &bus->pins[role]);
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

/* A whole module's keys are on GPIO lines. They give way to the wiring that the file chose. */
static void add_board_keys(struct bus_settings *bus, const struct board *board)
{
	const bool has_gpio_keys = bus_traits[bus->type].link == LINK_GPIO ||
				   bus->type == BUS_SPI || bus->type == BUS_I2C;

	for (size_t i = 0; i < BOARD_KEYS_MAX && board->keys[i].name; i++) {
		struct pin pin = { 0 };

		board_pin(board->keys[i].pin, &pin);
		if (board->controller && (!has_gpio_keys || is_wired_to_module(bus, &pin)))
			continue;

		struct key_wiring *key = board_add_key(bus, board->keys[i].name, 0);

		if (key)
			key->pin = pin;
	}
}

static void add_usual_keys(struct draft *draft)
{
	struct bus_settings *bus = bus_of(draft);

	if (draft->board)
		add_board_keys(bus, draft->board);
	for (unsigned i = 0; i < BUS_KEYS_MAX && bus_traits[bus->type].keys[i]; i++)
		board_add_key(bus, bus_traits[bus->type].keys[i], i + 1);
}

static struct use use_of(struct draft *draft, struct pin *pin, const char *name)
{
	const struct origin *origin = draft_origin(draft, pin);
	const struct origin implied = { .name = name, .line = bus_line(draft) };

	return (struct use){ .pin = pin, .origin = origin ? *origin : implied };
}

static size_t list_uses(struct draft *draft, struct use uses[USES_MAX])
{
	struct bus_settings *bus = bus_of(draft);
	size_t count = 0;

	for (size_t role = 0; role < PIN_COUNT; role++)
		if (bus->pins[role].wired)
			uses[count++] = use_of(draft, &bus->pins[role],
					       draft->pin_keys[role] ? draft->pin_keys[role]
								     : pin_names[role]);
	for (size_t i = 0; i < bus->key_count; i++)
		if (bus->keys[i].pin.wired)
			uses[count++] = use_of(draft, &bus->keys[i].pin, bus->keys[i].name);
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

static void check_expander_bit(struct draft *draft, const struct use *use)
{
	const enum bus_type type = bus_of(draft)->type;

	number_port_bit(use->pin);
	if (*use->pin->line || *use->pin->chip || use->pin->number >= bus_traits[type].bits)
		draft_error(draft, use->origin.line, "%s is not a bit of the %s; expected 0 to %u",
			    use->origin.name, bus_names[type], bus_traits[type].bits - 1);
}

static void check_key_numbers(struct draft *draft)
{
	const struct bus_settings *bus = bus_of(draft);
	unsigned count = 0;

	while (count < BUS_KEYS_MAX && bus_traits[bus->type].keys[count])
		count++;
	for (size_t i = 0; count && i < bus->key_count; i++) {
		const struct pin *pin = &bus->keys[i].pin;

		if (pin->wired && (pin->active_low || pin->number < 1 || pin->number > count))
			draft_error(draft, draft_line(draft, pin, NULL),
				    "%s is not a key of the %s; expected 1 to %u",
				    bus->keys[i].name, bus_names[bus->type], count);
	}
}

static struct message free_bit_advice(struct draft *draft, const struct use *uses, size_t count)
{
	for (unsigned bit = 0; bit < bus_traits[bus_of(draft)->type].bits; bit++) {
		size_t i = 0;

		while (i < count && uses[i].pin->number != bit)
			i++;
		if (i == count)
			return draft->pins_are_masks ? message_format("0x%02x is free", 1U << bit)
						     : message_format("%u is free", bit);
	}
	return message_format("each needs its own");
}

static void check_clashes(struct draft *draft, const struct use *uses, size_t count)
{
	for (size_t i = 1; i < count; i++) {
		const struct use *second = &uses[i], *first = uses;

		while (first < second && !same_place(first->pin, second->pin))
			first++;
		if (first == second)
			continue;
		/* Blame the later line, or among an LCDd.conf's masks the backlight's. */
		if (first->origin.line > second->origin.line && !draft->pins_are_masks) {
			second = first;
			first = &uses[i];
		}
		draft_error(draft, second->origin.line, "%s uses the same pin as %s (line %u); %s",
			    second->origin.name, first->origin.name, first->origin.line,
			    free_bit_advice(draft, uses, count).text);
	}
}

static struct message role_list(const struct draft *draft, uint32_t roles)
{
	struct message list = { 0 };

	for (size_t role = 0; role < PIN_COUNT; role++)
		if (roles & ROLE(role))
			message_list(&list, draft->pin_keys[role] ? draft->pin_keys[role]
								  : pin_names[role]);
	return list;
}

static void check_missing(struct draft *draft)
{
	const uint32_t low_nibble = ROLE(PIN_D4) - 1, given = given_roles(draft);
	const struct bus_settings *bus = bus_of(draft);
	const struct bus_traits *traits = &bus_traits[bus->type];
	const bool is_wide = given & traits->allowed & low_nibble;
	const uint32_t missing = (traits->needed | (is_wide ? low_nibble : 0)) & ~given;
	const char *hint = "";

	if (is_wide && (missing & ~low_nibble & (ROLE(PIN_RS) - 1)))
		hint = "; a 4-bit bus uses d4 to d7";
	else if (traits->bits)
		hint = "; pins given in [pins] are the whole wiring";
	if (missing)
		draft_error(draft, bus_line(draft), "missing pins for %s: %s%s",
			    bus_names[bus->type], role_list(draft, missing).text, hint);
}

static void check_roles(struct draft *draft)
{
	struct bus_settings *bus = bus_of(draft);
	const struct bus_traits *traits = &bus_traits[bus->type];

	for (size_t role = 0; role < PIN_COUNT; role++) {
		const struct origin origin =
			use_of(draft, &bus->pins[role], pin_names[role]).origin;
		const bool is_light = role >= PIN_BACKLIGHT && role <= PIN_BLUE;

		if (bus->pins[role].wired && !(traits->allowed & ROLE(role)))
			draft_error(draft, origin.line, "%s has no pin %s; its pins are: %s",
				    bus_names[bus->type], origin.name,
				    traits->allowed ? role_list(draft, traits->allowed).text
						    : "none");
		else if (bus->pins[role].active_low && !is_light)
			draft_error(draft, origin.line,
				    "%s cannot be inverted; ! is for lights and keys", origin.name);
	}
	if (bus->key_count && !traits->has_inputs)
		draft_error(draft, draft_line(draft, &bus->keys[0].pin, &bus->type),
			    "%s has no inputs for keys; remove [keys]", bus_names[bus->type]);
}

static void decide_reading(struct draft *draft)
{
	struct bus_settings *bus = bus_of(draft);
	const struct bus_traits *traits = &bus_traits[bus->type];
	const struct origin *origin = draft_origin(draft, &bus->read);

	/* A 5 V module that is read can damage 3.3 V GPIO, so there the user must ask for it. */
	if (!origin)
		bus->read = traits->bits && traits->has_inputs && bus->pins[PIN_RW].wired;
	else if (bus->read && !(given_roles(draft) & ROLE(PIN_RW)))
		draft_error(draft, origin->line,
			    "reading needs the pin rw; wire it, or set read = no");
}

void complete_wiring(struct draft *draft)
{
	struct bus_settings *bus = bus_of(draft);
	struct use uses[USES_MAX];

	apply_board(draft);
	if (!draft->lists_keys && !bus->key_count)
		add_usual_keys(draft);

	const size_t count = list_uses(draft, uses);

	for (size_t i = 0; i < count && bus_traits[bus->type].bits; i++)
		check_expander_bit(draft, &uses[i]);
	check_clashes(draft, uses, count);
	if (bus->type == BUS_VIRTUAL) {
		/* Changing the type alone is enough to try a file without its module. */
		memset(bus, 0, sizeof(*bus));
		return;
	}
	check_roles(draft);
	check_key_numbers(draft);
	check_missing(draft);
	decide_reading(draft);
}
