#include "bus/lcdserializer.h"

enum { INSTRUCTION_FOLLOWS = 0xfe, RUN_MAX = 80 };

void lcdserializer_open(struct bus *bus)
{
	serial_port_open(bus);
	bus->command_ns = bus->step_ns + 2 * bus->settings->pause_ms * (uint32_t)NS_PER_MS;
}

/* The controller works while the next byte is on its way. */
static int64_t pause_after_ns(const struct bus *bus, const struct transfer *transfer)
{
	return MAX((int64_t)transfer->busy_ns - bus->step_ns, 0);
}

static void send_instruction(struct bus *bus, const struct transfer *transfer)
{
	const uint8_t bytes[] = { INSTRUCTION_FOLLOWS, transfer->value };
	const int64_t pause_ns = bus->settings->pause_ms * NS_PER_MS;
	const size_t first_part = pause_ns ? 1 : 0;

	if (first_part)
		serial_port_write(bus, bytes, first_part, pause_ns);
	serial_port_write(bus, &bytes[first_part], sizeof(bytes) - first_part,
			  MAX(pause_ns, pause_after_ns(bus, transfer)));
}

size_t lcdserializer_send_some(struct bus *bus, const struct transfer *transfers, size_t count)
{
	uint8_t run[RUN_MAX];
	size_t length = 0;

	/* The adapter starts the module itself, and cannot send single strobes. */
	if (transfers->kind == TRANSFER_COMMAND)
		send_instruction(bus, transfers);
	if (!transfer_is_data(transfers))
		return 1;
	do {
		const uint8_t code = transfers[length].value;

		run[length++] = code == INSTRUCTION_FOLLOWS ? ' ' : code;
	} while (length < MIN(count, RUN_MAX) && transfer_is_data(&transfers[length]) &&
		 !pause_after_ns(bus, transfers));
	serial_port_write(bus, run, length, pause_after_ns(bus, transfers));
	return length;
}

/* It has no keys. Reading shows when it is unplugged. */
static uint32_t drop_input(struct bus *bus)
{
	uint8_t bytes[RUN_MAX];

	if (serial_port_read(bus, bytes, sizeof(bytes), 0))
		serial_port_report_noise(bus);
	return 0;
}

const struct bus_ops lcdserializer_ops = {
	.size = sizeof(struct bus),
	.wakes_panel = true,
	.open = lcdserializer_open,
	.read_keys = drop_input,
	.transfers.send = lcdserializer_send_some,
};
