/*
 * The MCP23008, MCP23017 and MCP23S17. With IOCON.SEQOP the register pointer stands still, so one
 * message carries a stream of states. With BANK clear it alternates between the ports instead,
 * which serves a module that is spread over both.
 */
#include "bus/expander.h"
#include "bus/i2c.h"
#include "bus/spi.h"

#include <errno.h>
#include <string.h>

/* These are the numbers on an MCP23008, and for port A of the others while BANK is set. */
enum mcp_register { IODIR = 0, IPOL = 1, GPINTEN = 2, IOCON = 5, GPPU = 6, GPIO = 9, OLAT = 10 };
enum { BANK = 0x80, SEQOP = 0x20, HAEN = 0x08, BANKED_PORT_B = 0x10, PAIRED_IOCON = 2 * IOCON };
enum { SPI_WRITE = 0x40, SPI_READ = 0x41, SPI_HEADER = 2, ADDRESS_PIN_A2 = 4 };

#define ALL_PORTS ((port_bits)0xffff)

struct mcp {
	struct expander expander;
	bool on_spi, paired;
	unsigned port_count;
	uint8_t iocon;
	uint32_t keys_down;
};

static struct mcp *chip_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct mcp, expander.bus);
}

static uint8_t address_of(const struct mcp *chip, enum mcp_register reg, unsigned port)
{
	return (uint8_t)(chip->paired ? 2 * reg + port : reg + port * BANKED_PORT_B);
}

static uint8_t opcode(uint8_t access, unsigned address_pins)
{
	return (uint8_t)(access | (address_pins & 7) << 1);
}

static void write_at(struct mcp *chip, uint8_t address, const uint8_t *bytes, size_t count)
{
	struct bus *bus = &chip->expander.bus;
	uint8_t message[SPI_HEADER + STREAM_MAX];

	if (!chip->on_spi) {
		i2c_write(bus, chip->paired ? I2C_REGISTER_PAIR : I2C_REGISTER, address, bytes,
			  count);
		return;
	}
	message[0] = opcode(SPI_WRITE, bus->settings->address);
	message[1] = address;
	memcpy(&message[SPI_HEADER], bytes, count);
	spi_exchange(bus, message, NULL, SPI_HEADER + count);
}

static uint8_t read_at(struct mcp *chip, uint8_t address)
{
	struct bus *bus = &chip->expander.bus;
	const uint8_t question[] = { opcode(SPI_READ, bus->settings->address), address, 0 };
	uint8_t answer[sizeof(question)] = { 0 };

	if (!chip->on_spi)
		return i2c_read(bus, I2C_REGISTER, address);
	spi_exchange(bus, question, answer, sizeof(question));
	return answer[SPI_HEADER];
}

/* write_ports() and read_ports() reach the register of each port that has a bit in `of`. */
static void write_ports(struct mcp *chip, enum mcp_register reg, port_bits of, port_bits bits)
{
	expander_flush(&chip->expander.bus);
	for (unsigned port = 0; port < chip->port_count; port++)
		if ((uint8_t)(of >> 8 * port))
			write_at(chip, address_of(chip, reg, port),
				 &(uint8_t){ (uint8_t)(bits >> 8 * port) }, 1);
}

static port_bits read_ports(struct mcp *chip, enum mcp_register reg, port_bits of)
{
	port_bits bits = 0;

	expander_flush(&chip->expander.bus);
	for (unsigned port = 0; port < chip->port_count; port++)
		if ((uint8_t)(of >> 8 * port))
			bits |= (port_bits)(read_at(chip, address_of(chip, reg, port)) << 8 * port);
	return bits & of;
}

static void emit(struct expander *expander, const uint8_t *states, size_t size)
{
	struct mcp *chip = chip_of(&expander->bus);

	write_at(chip, address_of(chip, OLAT, expander->first_bit / 8), states, size);
}

static void mcp_open(struct bus *bus)
{
	struct mcp *chip = chip_of(bus);
	const port_bits signals = expander_bits(bus, ~LIGHT_PINS);
	const bool uses_a = signals & 0x00ff, uses_b = signals & 0xff00;

	chip->on_spi = bus->settings->type->link == LINK_SPI;
	chip->port_count = bus->settings->type->bits / 8;
	chip->paired = uses_a && uses_b;
	chip->iocon = chip->port_count == 2 && !chip->paired ? SEQOP | BANK : SEQOP;
	chip->expander.emit = emit;
	chip->expander.state_size = chip->paired ? 2 : 1;
	chip->expander.first_bit = uses_a ? 0 : 8;
	if (chip->on_spi) {
		chip->iocon |= HAEN;
		spi_open(bus, SPI_MODE_0);
	} else {
		i2c_open(bus);
	}
	bus->step_ns *= (uint32_t)chip->expander.state_size;
}

static bool probe_iocon(struct mcp *chip)
{
	return read_at(chip, address_of(chip, IOCON, 0)) == chip->iocon;
}

static bool set_iocon(struct mcp *chip)
{
	/* This clears BANK if it is set, and otherwise a register that should be zero anyway. */
	write_at(chip, IOCON, &(uint8_t){ 0 }, 1);
	write_at(chip, chip->port_count == 2 ? PAIRED_IOCON : IOCON, &chip->iocon, 1);
	return probe_iocon(chip);
}

/* Until HAEN is set an MCP23S17 answers at address 0, or by an erratum at 4 if A2 is high. */
static void enable_address_pins(struct bus *bus)
{
	const unsigned address = bus->settings->address & ADDRESS_PIN_A2;
	const uint8_t message[] = { opcode(SPI_WRITE, address), PAIRED_IOCON, HAEN };

	spi_exchange(bus, message, NULL, sizeof(message));
}

/* The chip has no pull-downs, so a key that is active high needs a resistor of its own. */
static port_bits pull_ups(const struct bus_settings *settings)
{
	port_bits bits = 0;

	for (size_t key = 0; key < settings->key_count; key++)
		if (settings->keys[key].pin.active_low)
			bits |= (port_bits)(1U << settings->keys[key].pin.number);
	return bits;
}

static void mcp_reset(struct bus *bus)
{
	struct mcp *chip = chip_of(bus);
	const port_bits outputs = expander_bits(bus, ~(pin_set)0);
	bool answers = set_iocon(chip);

	if (!answers && chip->on_spi) {
		enable_address_pins(bus);
		answers = set_iocon(chip);
	}
	if (!answers)
		bus_fail(bus, ENODEV,
			 "no %s answers at address 0x%02x on %s. Check the power, the wires%s and "
			 "[bus] type",
			 bus->settings->type->name, bus->settings->address, bus->settings->device,
			 chip->on_spi ? " (MISO too)" : "");
	expander_adopt(bus, read_ports(chip, OLAT, outputs));
	write_ports(chip, OLAT, outputs, expander_bits(bus, bus->high_pins));
	write_ports(chip, IPOL, ALL_PORTS, 0);
	write_ports(chip, GPINTEN, ALL_PORTS, 0);
	write_ports(chip, GPPU, ALL_PORTS, pull_ups(bus->settings));
	write_ports(chip, IODIR, ALL_PORTS, (port_bits)~outputs);
}

static void mcp_verify(struct bus *bus)
{
	struct mcp *chip = chip_of(bus);

	if (!probe_iocon(chip) || read_ports(chip, IODIR, expander_bits(bus, ~(pin_set)0)))
		bus_fail(bus, EIO,
			 "the %s at address 0x%02x on %s lost its set-up. Check its power",
			 bus->settings->type->name, bus->settings->address, bus->settings->device);
}

static int64_t mcp_drive(struct bus *bus, pin_set high, int64_t not_before_ns)
{
	/* A light may lie on the port that is not streamed. */
	const port_bits lights = expander_bits(bus, (high ^ bus->high_pins) & LIGHT_PINS);

	if (lights)
		write_ports(chip_of(bus), OLAT, lights, expander_bits(bus, high));
	return expander_drive(bus, high, not_before_ns);
}

static void mcp_listen(struct bus *bus, bool listening)
{
	write_ports(chip_of(bus), IODIR, expander_bits(bus, DATA_PINS),
		    (port_bits)~expander_bits(bus, listening ? ~DATA_PINS : ~(pin_set)0));
}

/* The read message itself takes longer than any controller needs. */
static pin_set mcp_sample(struct bus *bus, int64_t not_before_ns)
{
	(void)not_before_ns;
	return expander_pins(bus, read_ports(chip_of(bus), GPIO, expander_bits(bus, DATA_PINS)));
}

static uint32_t mcp_read_keys(struct bus *bus)
{
	struct mcp *chip = chip_of(bus);
	const uint32_t down =
		expander_keys_down(bus, read_ports(chip, GPIO, expander_key_bits(bus)));

	/* If the chip has been reset, the keys float and another register was read, so check. */
	if (down != chip->keys_down)
		mcp_verify(bus);
	chip->keys_down = down;
	return down;
}

const struct bus_ops mcp_ops = {
	.size = sizeof(struct mcp),
	.open = mcp_open,
	.reset = mcp_reset,
	.verify = mcp_verify,
	.read_keys = mcp_read_keys,
	.pins = { .drive = mcp_drive,
		  .flush = expander_flush,
		  .listen = mcp_listen,
		  .sample = mcp_sample },
	.transfers.send = parallel_send,
};
