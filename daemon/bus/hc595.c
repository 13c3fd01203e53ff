/* The 74HC595 on spidev: chip select is its latch, so each state is a transfer of its own. */
#include "bus/expander.h"
#include "bus/spi.h"

static void emit(struct expander *expander, const uint8_t *states, size_t size)
{
	struct bus *bus = &expander->bus;
	struct spi_batch batch = { 0 };
	const port_bits strobes = expander_bits(bus, ENABLE_PINS);
	uint32_t pause_ns = 0;

	for (size_t i = 0; i < size; i++) {
		/* A pause is cheaper than repeats, and it runs before the next state is latched. */
		if (i > 0 && i + 1 < size && states[i] == states[i - 1]) {
			pause_ns += bus->step_ns;
			continue;
		}
		/* The port cannot be read back, so a message must never end within a strobe. */
		if (batch.count + (states[i] & strobes ? 2 : 1) > SPI_BATCH_MAX)
			spi_send_batch(bus, &batch);
		spi_queue(&batch, &states[i], 1, pause_ns, true);
		pause_ns = 0;
	}
	spi_send_batch(bus, &batch);
}

static void hc595_open(struct bus *bus)
{
	spi_open(bus, SPI_MODE_0);
	expander_of(bus)->emit = emit;
	expander_of(bus)->state_size = 1;
}

static void hc595_reset(struct bus *bus)
{
	bus_drive(bus, bus->high_pins, 0);
	expander_flush(bus);
}

const struct bus_ops hc595_ops = {
	.size = sizeof(struct expander),
	.open = hc595_open,
	.reset = hc595_reset,
	.pins = { .drive = expander_drive, .flush = expander_flush },
	.transfers.send = parallel_send,
};
