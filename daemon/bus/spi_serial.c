/*
 * The WS0010's serial interface on spidev. A frame has ten bits (RS, R/W and the byte), so it is
 * sent as two 8-bit words whose last six bits, all zero, complete nothing.
 */
#include "bus/spi.h"
#include "common/clock.h"

/* Longer waits are slept, between messages, which leaves the bus to its other chips. */
#define PAUSE_MAX_NS NS_PER_MS

static void serial_open(struct bus *bus)
{
	spi_open(bus, SPI_MODE_3);
	bus->step_ns = MAX(1, bus->step_ns / 8);
	bus->byte_steps = 16;
}

static bool runs_on(const struct bus *bus, const struct transfer *pair)
{
	return bus->settings->continuous && pair[0].kind == TRANSFER_DATA &&
	       pair[1].kind == TRANSFER_DATA;
}

/* Queue and send as many transfers as one message holds, and return their number. */
static size_t send_some(struct bus *bus, const struct transfer *transfers, size_t count)
{
	struct spi_batch batch = { 0 };
	bool selected = false;

	for (size_t i = 0;; i++) {
		const struct transfer *next = &transfers[i];
		const uint8_t header = next->kind == TRANSFER_DATA ? 0x80 : 0;
		uint8_t word[] = { header | next->value >> 2, (uint8_t)(next->value << 6) };
		const bool last = i + 1 == count || batch.count + 1 == SPI_BATCH_MAX ||
				  next->busy_ns > PAUSE_MAX_NS;
		const bool stays_selected = !last && runs_on(bus, next);
		/* In a continuous write, a byte's first six bits went with the byte before. */
		const size_t skipped = selected ? 1 : 0;

		if (stays_selected)
			word[1] |= next[1].value >> 2;
		spi_queue(&batch, &word[skipped], sizeof(word) - skipped, last ? 0 : next->busy_ns,
			  !stays_selected);
		selected = stays_selected;
		if (last) {
			clock_wait_until_ns(bus->ready_ns[0]);
			spi_send_batch(bus, &batch);
			bus->ready_ns[0] = clock_now_ns() + next->busy_ns;
			return i + 1;
		}
	}
}

static void serial_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	for (size_t done = 0; done < count && !bus->error;)
		done += send_some(bus, &transfers[done], count - done);
}

const struct bus_ops spi_serial_ops = {
	.size = sizeof(struct bus),
	.open = serial_open,
	.send = serial_send,
};
