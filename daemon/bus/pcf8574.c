/* The PCF8574: each byte sets the port, and a pin that is set high can be read. */
#include "base/log.h"
#include "bus/backpack.h"
#include "bus/expander.h"
#include "bus/i2c.h"
#include "bus/parallel.h"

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
	bus_drive(bus, bus->levels, 0);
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
	const uint8_t idle = (uint8_t)(expander_bits(bus, bus->levels) | expander_key_bits(bus));
	struct message problem = { 0 };

	bus->miswired = !backpack_check(bus, idle, &problem);
	if (bus->miswired)
		problem_begin(PROBLEM_WIRING, LEVEL_ERROR, "%s", problem.text);
	else
		problem_begin(
			PROBLEM_WIRING, LEVEL_WARNING,
			"the module at 0x%02x on %s does not answer reads. If it shows text, its "
			"R/W is grounded: set [bus] read = no. If not, turn the contrast screw, "
			"and try %s. If neither helps, check the solder joints",
			bus->settings->address, bus->settings->device,
			backpack_other_boards(bus).text);
}

const struct bus_ops pcf8574_ops = {
	.size = sizeof(struct expander),
	.open = pcf_open,
	.reset = pcf_reset,
	.read_keys = pcf_read_keys,
	.pins = { .drive = expander_drive, .flush = expander_flush, .sample = pcf_sample },
	.transfers = { .send = parallel_send, .diagnose = pcf_diagnose },
};
