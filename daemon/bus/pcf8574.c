/*
 * The PCF8574 backpack: first the tests of its wiring, then its bus. Each byte that is written sets
 * the whole port, and a pin that is set high can be read.
 */
#include "bus/pcf8574.h"

#include "base/log.h"
#include "bus/expander.h"
#include "config/boards.h"

/* Other boards have the same map of pins as one of these. */
static const char *const board_names[BACKPACK_MAPS] = { "ywrobot", "mjkdz", "electrofun" };

enum { READS_PER_TEST = 8 };

#define CONTROL_PINS (PIN_BIT(PIN_RS) | PIN_BIT(PIN_RW) | PIN_BIT(PIN_E))

static uint8_t board_bits(const char *name, pin_set pins)
{
	const struct board *board = board_named(name);
	unsigned bits = 0;

	for (unsigned role = 0; role < PIN_COUNT; role++)
		if (pins & PIN_BIT(role) && board->pins[role].wired)
			bits |= 1U << board->pins[role].number;
	return (uint8_t)bits;
}

static bool is_configured(const struct bus *bus, const char *name)
{
	return board_bits(name, PIN_BIT(PIN_E)) == expander_bits(bus, PIN_BIT(PIN_E)) &&
	       board_bits(name, DATA_PINS) == expander_bits(bus, DATA_PINS);
}

/*
 * Returns whether the watched pins read high in this state. They are set low first, so that any
 * strobe begins afresh. The test is repeated, because data from the module may be high by chance.
 */
static bool probe_pins_high(struct bus *bus, uint8_t state, port_bits watched)
{
	const uint8_t states[] = { (uint8_t)(state & ~watched), state };
	port_bits high = watched;

	for (int i = 0; i < READS_PER_TEST; i++) {
		i2c_write(bus, I2C_PORT, 0, states, sizeof(states));
		high &= i2c_read(bus, I2C_PORT, 0);
	}
	return high == watched || bus->error;
}

static bool probe_board(struct bus *bus, const char *name)
{
	return probe_pins_high(bus, (uint8_t)~board_bits(name, PIN_BIT(PIN_E)),
			       board_bits(name, DATA_PINS | PIN_BIT(PIN_RS) | PIN_BIT(PIN_RW)));
}

size_t backpack_probe_boards(struct bus *bus, struct backpack_match matches[BACKPACK_MAPS])
{
	size_t count = 0, misfits = 0;

	for (size_t i = 0; i < BACKPACK_MAPS; i++) {
		const uint8_t light = board_bits(board_names[i], PIN_BIT(PIN_BACKLIGHT));
		const bool fits = probe_board(bus, board_names[i]);
		struct backpack_match *match =
			fits ? &matches[count++] : &matches[BACKPACK_MAPS - ++misfits];

		/* The light's pin is set high now, but an active-high NPN pulls it low. */
		*match = (struct backpack_match){ .board = board_names[i],
						  .light_is_active_low =
							  i2c_read(bus, I2C_PORT, 0) & light };
	}
	return count;
}

uint8_t backpack_strobe_bits(void)
{
	uint8_t bits = 0;

	for (size_t i = 0; i < BACKPACK_MAPS; i++)
		bits |= board_bits(board_names[i], PIN_BIT(PIN_E));
	return bits;
}

/*
 * Returns "board = X or board = Y" for the boards whose pins are not the configured ones. With
 * probes set, it lists only the boards that fit the module's wiring.
 */
static struct message list_other_boards(struct bus *bus, bool probes)
{
	struct message list = { 0 };

	for (size_t i = 0; i < BACKPACK_MAPS; i++)
		if (!is_configured(bus, board_names[i]) &&
		    (!probes || probe_board(bus, board_names[i])))
			message_add(&list, "%sboard = %s", *list.text ? " or " : "",
				    board_names[i]);
	return list;
}

/* Does the work of backpack_probe_wiring() by writing, and leaves the port in the state idle. */
static bool probe_by_writing(struct bus *bus, uint8_t idle, struct message *problem)
{
	/* R/W may be grounded, and a light's transistor holds its pin low. */
	const pin_set watched = DATA_PINS | PIN_BIT(PIN_RS);
	const port_bits raised = expander_bits(bus, watched | PIN_BIT(PIN_RW));
	const port_bits unused = (port_bits)~expander_bits(bus, ~(pin_set)0);
	const bool is_right = probe_pins_high(bus, (uint8_t)(idle | raised | unused),
					      expander_bits(bus, watched));
	const struct message boards =
		is_right ? (struct message){ "" } : list_other_boards(bus, true);

	i2c_write(bus, I2C_PORT, 0, &idle, 1);
	if (!is_right)
		message_add(problem,
			    "the backpack at 0x%02x on %s is not wired as configured: the module "
			    "answers on other pins. %s%s",
			    bus->settings->address, bus->settings->device,
			    *boards.text ? "Use "
					 : "It is no known board, so name its pins in [pins]",
			    boards.text);
	return is_right;
}

bool backpack_probe_wiring(struct bus *bus, struct message *problem)
{
	const struct pin *light = &bus->settings->pins[PIN_BACKLIGHT];
	const port_bits controls = expander_bits(bus, CONTROL_PINS);
	const uint8_t seen = i2c_read(bus, I2C_PORT, 0);
	/* After power-on every pin is set high, and only data pins and a light can read low. */
	bool is_clear = (seen & controls) == controls;

	for (size_t i = 0; i < COUNT_OF(board_names); i++)
		is_clear &= is_configured(bus, board_names[i]) ||
			    board_bits(board_names[i], CONTROL_PINS) & ~seen;

	/* The light's pin cannot be read back, so leave it lit. */
	const port_bits lit = light->active_low ? 0 : expander_bits(bus, PIN_BIT(PIN_BACKLIGHT));
	const port_bits kept = (port_bits)~expander_bits(bus, ENABLE_PINS | PIN_BIT(PIN_RW) |
								      PIN_BIT(PIN_BACKLIGHT));

	return is_clear || probe_by_writing(bus, (uint8_t)((seen & kept) | lit), problem);
}

static void emit(struct expander *expander, const uint8_t *states, size_t size)
{
	i2c_write(&expander->bus, I2C_PORT, 0, states, size);
}

static port_bits read_port(struct bus *bus)
{
	expander_flush(bus);
	return i2c_read(bus, I2C_PORT, 0);
}

static void pcf_open(struct bus *bus)
{
	i2c_open(bus);
	expander_of(bus)->emit = emit;
	expander_of(bus)->state_size = 1;
	expander_of(bus)->always_high = expander_key_bits(bus);
}

static void pcf_reset(struct bus *bus)
{
	const bool may_read =
		bus->settings->read || bus->settings->address != I2C_UNREADABLE_ADDRESS;

	/* Without a read, assume the state after power-on. */
	expander_adopt(bus, may_read ? read_port(bus) : UINT8_MAX);
	bus_drive(bus, bus->high_pins, 0);
	expander_flush(bus);
}

/* The read message itself takes longer than any controller needs. */
static pin_set pcf_sample(struct bus *bus, int64_t not_before_ns)
{
	(void)not_before_ns;
	return expander_pins(bus, read_port(bus));
}

static uint32_t pcf_read_keys(struct bus *bus)
{
	return expander_keys_down(bus, read_port(bus));
}

static void pcf_diagnose(struct bus *bus)
{
	const uint8_t idle = (uint8_t)(expander_bits(bus, bus->high_pins) | expander_key_bits(bus));
	struct message problem = { 0 };

	bus->miswired = !probe_by_writing(bus, idle, &problem);
	if (bus->miswired)
		problem_begin(PROBLEM_WIRING, LEVEL_ERROR, "%s", problem.text);
	else
		problem_begin(
			PROBLEM_WIRING, LEVEL_WARNING,
			"the module at 0x%02x on %s does not answer reads. If it shows text, its "
			"R/W is grounded: set [bus] read = no. If not, turn the contrast screw, "
			"and try %s. If neither helps, check the solder joints",
			bus->settings->address, bus->settings->device,
			list_other_boards(bus, false).text);
}

const struct bus_ops pcf8574_ops = {
	.size = sizeof(struct expander),
	.open = pcf_open,
	.reset = pcf_reset,
	.read_keys = pcf_read_keys,
	.pins = { .drive = expander_drive, .flush = expander_flush, .sample = pcf_sample },
	.transfers = { .send = parallel_send, .diagnose = pcf_diagnose },
};
