/* A controller's own SPI interface, in each of the forms of enum spi_framing. */
#include "bus/side_lines.h"
#include "bus/spi.h"
#include "common/clock.h"

/* Longer waits are slept, between messages, which leaves the bus to its other chips. */
#define PAUSE_MAX_NS NS_PER_MS

enum { START_BYTE = 0xf8, START_BYTE_DATA = 0x02, TEN_BITS_DATA = 0x80 };

static const struct {
	uint8_t size, mode;
} framings[] = {
	[FRAMING_TEN_BITS] = { 2, SPI_MODE_3 },
	[FRAMING_DC_PIN] = { 1, SPI_MODE_0 },
	[FRAMING_START_BYTE] = { 2, SPI_MODE_3 },
	[FRAMING_START_HALVES] = { 3, SPI_MODE_3 },
};

static void serial_open(struct bus *bus)
{
	spi_open(bus, framings[bus->settings->framing].mode);
	side_lines_open(bus);
	bus->step_ns = MAX(1, bus->step_ns / 8);
	bus->byte_steps = 8U * framings[bus->settings->framing].size;
}

/* The low four bits in reverse order, as the high half of a byte. */
static uint8_t mirror_half(unsigned bits)
{
	return (uint8_t)((bits & 1) << 7 | (bits & 2) << 5 | (bits & 4) << 3 | (bits & 8) << 1);
}

static void frame(enum spi_framing framing, const struct transfer *transfer,
		  uint8_t word[SPI_WORD_MAX])
{
	const uint8_t value = transfer->value;

	if (framing == FRAMING_DC_PIN) {
		word[0] = value;
	} else if (framing == FRAMING_TEN_BITS) {
		/* The last six bits, all zero, complete nothing. */
		word[0] = (uint8_t)((transfer_is_data(transfer) ? TEN_BITS_DATA : 0) | value >> 2);
		word[1] = (uint8_t)(value << 6);
	} else {
		word[0] = transfer_is_data(transfer) ? START_BYTE | START_BYTE_DATA : START_BYTE;
		word[1] = framing == FRAMING_START_BYTE ? value : mirror_half(value);
		word[2] = mirror_half(value >> 4U);
	}
}

static void set_dc(struct bus *bus, const struct transfer *transfer)
{
	const pin_set dc = PIN_BIT(PIN_DC),
		      levels = (bus->levels & ~dc) | (transfer_is_data(transfer) ? dc : 0);

	if (bus->settings->framing == FRAMING_DC_PIN && levels != bus->levels)
		bus_drive(bus, levels, 0);
}

/* For a controller that is never busy: a run of commands or of data, under one chip select. */
static size_t send_run(struct bus *bus, const struct transfer *transfers, size_t count)
{
	uint8_t bytes[SPI_MESSAGE_MAX];
	size_t length = 0;

	for (; length < MIN(count, sizeof(bytes)) && transfers[length].kind == transfers->kind &&
	       !transfers[length].busy_ns;
	     length++)
		bytes[length] = transfers[length].value;
	set_dc(bus, transfers);
	spi_exchange(bus, bytes, NULL, length);
	return length;
}

static void send_batch(struct bus *bus, struct spi_batch *batch, const struct transfer *last)
{
	set_dc(bus, last);
	clock_wait_until_ns(bus->ready_ns[0]);
	spi_send_batch(bus, batch);
	bus->ready_ns[0] = clock_now_ns() + last->busy_ns;
}

/* Queue and send as many transfers as one message holds, and return their number. */
static size_t send_some(struct bus *bus, const struct transfer *transfers, size_t count)
{
	const enum spi_framing framing = bus->settings->framing;
	struct spi_batch batch = { 0 };
	bool selected = false;

	if (!transfers->busy_ns)
		return send_run(bus, transfers, count);
	for (size_t i = 0;; i++) {
		const struct transfer *next = &transfers[i];
		const bool last = i + 1 == count || batch.count + 1 == SPI_BATCH_MAX ||
				  next->busy_ns > PAUSE_MAX_NS ||
				  (framing == FRAMING_DC_PIN &&
				   transfer_is_data(next) != transfer_is_data(next + 1));
		const bool stays_selected = !last && bus->settings->continuous &&
					    transfer_is_data(next) && transfer_is_data(next + 1);
		/* In a continuous write, a byte's first six bits went with the byte before. */
		const size_t skipped = selected ? 1 : 0;
		uint8_t word[SPI_WORD_MAX] = { 0 };

		frame(framing, next, word);
		if (stays_selected)
			word[1] |= next[1].value >> 2;
		spi_queue(&batch, &word[skipped], framings[framing].size - skipped,
			  last ? 0 : next->busy_ns, !stays_selected);
		selected = stays_selected;
		if (last) {
			send_batch(bus, &batch, next);
			return i + 1;
		}
	}
}

const struct bus_ops spi_serial_ops = {
	SIDE_LINES_OPS,
	.open = serial_open,
	.transfers.send = send_some,
};
