/* The 74HC595 on spidev: chip select is its latch, so each state is a transfer of its own. */
#include "bus/expander.h"
#include "bus/spi.h"

struct hc595 {
	struct expander expander;
	struct spi spi;
};

static struct spi *spi_of(struct bus *bus)
{
	return &CONTAINER_OF(bus, struct hc595, expander.bus)->spi;
}

static void emit(struct expander *expander, const uint8_t *states, size_t size)
{
	struct bus *bus = &expander->bus;
	struct spi *spi = spi_of(bus);
	const port_bits strobes = expander_bits(bus, ENABLE_PINS);
	uint32_t pause_ns = 0;

	for (size_t i = 0; i < size; i++) {
		/* A pause is cheaper than repeats, and it runs before the next state is latched. */
		if (i > 0 && i + 1 < size && states[i] == states[i - 1]) {
			pause_ns += bus->step_ns;
			continue;
		}
		/* The port cannot be read back, so never leave a strobe for another process to end.
		 */
		if (spi->count + (states[i] & strobes ? 2 : 1) > SPI_BATCH_MAX)
			spi_send_batch(bus, spi);
		spi_queue(spi, &states[i], 1, pause_ns, true);
		pause_ns = 0;
	}
	spi_send_batch(bus, spi);
}

static void hc595_open(struct bus *bus)
{
	spi_open(bus, spi_of(bus), SPI_MODE_0);
	bus->step_ns = spi_clocks_ns(spi_of(bus), 8);
	expander_of(bus)->emit = emit;
	expander_of(bus)->state_size = 1;
}

static void hc595_close(struct bus *bus)
{
	device_close(&spi_of(bus)->device);
}

static void hc595_reset(struct bus *bus)
{
	bus_drive(bus, bus->levels, 0);
	expander_flush(bus);
}

const struct bus_driver hc595_driver = {
	.size = sizeof(struct hc595),
	.open = hc595_open,
	.close = hc595_close,
	.reset = hc595_reset,
	.send = parallel_send,
	.drive = expander_drive,
	.flush = expander_flush,
};
