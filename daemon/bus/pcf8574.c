/* The PCF8574: each byte sets the port, and a pin that is set high can be read. */
#include "base/log.h"
#include "bus/expander.h"
#include "bus/i2c.h"

struct pcf8574 {
	struct expander expander;
	struct i2c i2c;
	port_bits pulled_low; /* control pins that read low when high, as only data pins should */
};

static struct pcf8574 *chip_of(const struct bus *bus)
{
	return CONTAINER_OF(bus, struct pcf8574, expander.bus);
}

static void emit(struct expander *expander, const uint8_t *states, size_t size)
{
	struct bus *bus = &expander->bus;

	i2c_write(bus, &chip_of(bus)->i2c, I2C_PORT, 0, states, size);
}

static port_bits read_port(struct bus *bus)
{
	expander_flush(bus);
	return i2c_read(bus, &chip_of(bus)->i2c, I2C_PORT, 0);
}

static void pcf_open(struct bus *bus)
{
	struct pcf8574 *chip = chip_of(bus);

	i2c_open(bus, &chip->i2c);
	bus->step_ns = chip->i2c.byte_ns;
	chip->expander.emit = emit;
	chip->expander.state_size = 1;
	chip->expander.always_high = expander_key_bits(bus);
}

static void pcf_close(struct bus *bus)
{
	device_close(&chip_of(bus)->i2c.device);
}

static void note_pulled_pins(struct bus *bus, pin_set high, port_bits seen)
{
	if (!bus->error)
		chip_of(bus)->pulled_low |=
			expander_bits(bus, high & ~(DATA_PINS | LIGHT_PINS)) & (port_bits)~seen;
}

static void pcf_reset(struct bus *bus)
{
	expander_adopt(bus, read_port(bus));
	bus_drive(bus, bus->levels, 0);
	expander_flush(bus);
}

/* The time of the message that asks is more than any controller needs. */
static pin_set pcf_sample(struct bus *bus, int64_t not_before_ns)
{
	const port_bits seen = read_port(bus);

	(void)not_before_ns;
	note_pulled_pins(bus, bus->levels, seen);
	return expander_pins(bus, seen);
}

static uint32_t pcf_read_keys(struct bus *bus)
{
	return expander_keys_down(bus, read_port(bus));
}

/* The boards that differ from the configured one, which E's pin tells apart. */
static const char *other_boards(const struct bus *bus, bool data_is_elsewhere)
{
	switch (bus->settings->pins[PIN_E].number) {
	case 4:
		return data_is_elsewhere ? "board = ywrobot"
					 : "board = ywrobot or board = electrofun";
	case 6:
		return data_is_elsewhere ? "board = ywrobot" : "board = ywrobot or board = mjkdz";
	default:
		return "board = mjkdz or board = electrofun";
	}
}

static void pcf_explain_silence(const struct bus *bus)
{
	const struct bus_settings *settings = bus->settings;

	if (chip_of(bus)->pulled_low)
		log_warning("the backpack at 0x%02x on %s is not wired as configured: the module "
			    "answers on other pins. Try %s",
			    settings->address, settings->device, other_boards(bus, true));
	else
		log_warning(
			"the module at 0x%02x on %s does not answer reads. If it shows text, its "
			"R/W is grounded and all is well. If not, turn the contrast screw, or try "
			"%s",
			settings->address, settings->device, other_boards(bus, false));
}

const struct bus_driver pcf8574_driver = {
	.size = sizeof(struct pcf8574),
	.open = pcf_open,
	.close = pcf_close,
	.reset = pcf_reset,
	.send = parallel_send,
	.read_keys = pcf_read_keys,
	.explain_silence = pcf_explain_silence,
	.drive = expander_drive,
	.flush = expander_flush,
	.sample = pcf_sample,
};
