/* The registers of the MCP23008, MCP23017 and MCP23S17. */
#include "standin.h"

#include <string.h>

enum { IODIR = 0, IPOL = 1, IOCON = 5, GPPU = 6, INTF = 7, INTCAP = 8, PORT = 9, OLAT = 10 };
enum { BANK = 0x80, SEQOP = 0x20, HAEN = 0x08 };

void mcp_power_on(void)
{
	memset(world->registers, 0, sizeof(world->registers));
	world->registers[0][IODIR] = world->registers[1][IODIR] = UINT8_MAX;
}

bool mcp_has_address_pins(void)
{
	return world->registers[0][IOCON] & HAEN;
}

static uint64_t both_ports(unsigned index)
{
	return world->registers[0][index] | (uint64_t)world->registers[1][index] << 8;
}

/* Find the register that the pointer names, and move the pointer on. */
static unsigned follow_pointer(unsigned *port)
{
	const unsigned pointer = world->pointer, iocon = world->registers[0][IOCON];
	const bool one_port = world->setup.bus == MCP23008, paired = !one_port && !(iocon & BANK);

	if (!(iocon & SEQOP))
		world->pointer = (uint8_t)((pointer + 1) % (paired ? 22 : one_port ? 11 : 27));
	else if (paired)
		world->pointer ^= 1;
	*port = paired ? pointer & 1 : pointer >> 4 & 1;
	return (paired ? pointer >> 1 : pointer & 15) % MCP_REGISTERS;
}

uint8_t mcp_access(uint64_t ns, bool write, uint8_t value)
{
	unsigned port;
	const unsigned index = follow_pointer(&port);
	uint8_t *registers = world->registers[index == IOCON ? 0 : port];
	uint64_t outputs;

	/* An MCP23008 has neither BANK nor MIRROR, and bit 0 exists on neither chip. */
	if (index == IOCON)
		value &= world->setup.bus == MCP23008 ? 0x3e : 0xfe;
	if (write && index != INTF && index != INTCAP)
		registers[index == PORT ? OLAT : index] = value;
	outputs = ~both_ports(IODIR) & 0xffff;
	if (write)
		pins_set(ns, both_ports(OLAT), outputs);
	else if (index == PORT)
		return (uint8_t)((pins_get(ns, both_ports(OLAT), outputs, both_ports(GPPU), 0,
					   UINT16_MAX) ^
				  (both_ports(IPOL) & ~outputs)) >>
				 8 * port);
	return registers[index];
}
