/* spidev as on a Raspberry Pi: 8-bit words only, and 4096 bytes a message in steps of 128. */
#include "standin.h"

#include <linux/spi/spidev.h>
#include <sys/ioctl.h>

enum { MESSAGE_MAX = 4096, ALIGNMENT = 128, US_PER_S = 1000000 };

static uint8_t mcp23s17_byte(uint64_t ns, unsigned position, uint8_t byte)
{
	static uint8_t opcode;
	const unsigned pins = world->setup.address;
	/* By an erratum, A2 counts even before the address pins are enabled. */
	const unsigned address = mcp_has_address_pins() ? pins : pins & 4;

	if (position == 0)
		opcode = byte;
	if (position == 0 || world->faults.unplugged || opcode >> 1 != (0x20 | address))
		return 0;
	if (position > 1)
		return mcp_access(ns, !(opcode & 1), byte);
	world->pointer = byte;
	return 0;
}

/* The KS0073 and the US2066 take each half lowest bit first, followed by four zeros. */
static unsigned half_in(uint8_t byte)
{
	if (byte & 15)
		violation("a half byte was not followed by zeros");
	return (byte >> 7 & 1U) | (byte >> 5 & 2U) | (byte >> 3 & 4U) | (byte >> 1 & 8U);
}

static void controller_byte(uint64_t ns, unsigned position, uint8_t byte)
{
	static uint8_t start, low_half;
	const enum kind kind = world->setup.kind;

	if (kind == ST7032 || kind == ST7036 || is_pixel_oled()) {
		controller_serial_value(ns, world->meters.level & BIT(DC), byte);
	} else if (position == 0) {
		start = byte;
		if ((start & ~2) != 0xf8)
			violation("not the start byte of a write");
	} else if (kind == PT6314) {
		controller_serial_value(ns, start & 2, byte);
	} else if (position % 2) {
		low_half = (uint8_t)half_in(byte);
	} else {
		controller_serial_value(ns, start & 2, (uint8_t)(half_in(byte) << 4 | low_half));
	}
}

static uint32_t top_hz(void)
{
	static const uint32_t by_kind[] = {
		[PLAIN] = 3333333,    [ST7032] = 3125000, [ST7036] = 3125000,
		[US2066] = 1000000,   [KS0073] = 2000000, [PT6314] = 2000000,
		[SSD1306] = 10000000, [SH1106] = 4000000, [SSD1309] = 10000000
	};

	return world->setup.bus == SPI_SERIAL ? by_kind[world->setup.kind] : 10000000;
}

static uint8_t exchange(unsigned hz, unsigned position, uint8_t byte)
{
	uint64_t ns;

	if (world->setup.kind != PLAIN && world->setup.bus == SPI_SERIAL) {
		controller_byte(clock_bits(8, hz), position, byte);
		return 0;
	}

	if (world->setup.bus == SPI_SERIAL) {
		for (unsigned bit = 8; bit--;)
			controller_serial_bit(clock_bits(1, hz), byte >> bit & 1);
		return 0;
	}
	ns = clock_bits(8, hz);
	if (world->setup.bus == HC595)
		world->port = byte;
	return world->setup.bus == MCP23S17 ? mcp23s17_byte(ns, position, byte) : 0;
}

static int check_message(const struct spi_ioc_transfer *transfers, size_t count)
{
	size_t aligned = 0;

	for (const struct spi_ioc_transfer *next = transfers; next < transfers + count; next++) {
		if ((next->bits_per_word && next->bits_per_word != 8) || next->tx_nbits > 1 ||
		    next->rx_nbits > 1 || next->pad)
			return fail(EINVAL);
		aligned += (next->len + ALIGNMENT - 1) / ALIGNMENT * (size_t)ALIGNMENT;
		if (aligned > MESSAGE_MAX)
			return fail(EMSGSIZE);
	}
	return 0;
}

static uint8_t *buffer_at(uint64_t address)
{
	/* NOLINTNEXTLINE(performance-no-int-to-ptr): this is how spidev passes buffers. */
	return (uint8_t *)(uintptr_t)address;
}

static void deselect(bool more_follow)
{
	controller_deselect();
	if (world->setup.bus == HC595)
		pins_set(world->bus_free_ns, world->port, UINT8_MAX);
	/* The kernel pauses for cs_change. */
	clock_bits(more_follow ? 10 : 1, US_PER_S);
}

static int message(const struct file *file, const struct spi_ioc_transfer *transfers, size_t count,
		   bool cut)
{
	unsigned total = 0, position = 0;

	if (check_message(transfers, count))
		return -1;
	if ((file->mode & 3) == SPI_MODE_1 || (file->mode & 3) == SPI_MODE_2)
		violation("SPI data must be valid on the rising edge: mode 0 or 3");
	if (cut && count > 1) {
		count /= 2;
		cut = false;
	}
	for (const struct spi_ioc_transfer *next = transfers; count--; next++) {
		const uint32_t hz = next->speed_hz ? next->speed_hz : file->hz;
		const uint8_t *sent = buffer_at(next->tx_buf);
		uint8_t *received = buffer_at(next->rx_buf);

		if (hz > top_hz())
			violation("SPI clock too fast");
		for (size_t i = 0; i < (cut ? next->len / 2 : next->len); i++, total++) {
			const uint8_t answer = exchange(hz, position++, sent ? sent[i] : 0);

			if (received)
				received[i] = answer;
		}
		clock_bits(next->delay_usecs, US_PER_S);
		/* On the last transfer, cs_change means that the chip stays selected. */
		if (!next->cs_change == !count) {
			position = 0;
			deselect(count);
		}
	}
	return (int)total;
}

int spi_ioctl(struct file *file, unsigned request, void *argument, bool cut)
{
	uint8_t *byte = argument;
	uint32_t *word = argument;

	switch (request) {
	case SPI_IOC_WR_MODE:
		file->mode = *byte;
		return 0;
	case SPI_IOC_WR_MODE32:
		file->mode = *word;
		return 0;
	case SPI_IOC_RD_MODE:
		*byte = (uint8_t)file->mode;
		return 0;
	case SPI_IOC_RD_MODE32:
		*word = file->mode;
		return 0;
	case SPI_IOC_WR_MAX_SPEED_HZ:
		file->hz = *word;
		return 0;
	case SPI_IOC_RD_MAX_SPEED_HZ:
		*word = file->hz;
		return 0;
	case SPI_IOC_WR_BITS_PER_WORD:
		return *byte & ~8 ? fail(EINVAL) : 0;
	case SPI_IOC_RD_BITS_PER_WORD:
		*byte = 8;
		return 0;
	case SPI_IOC_WR_LSB_FIRST:
		return *byte ? fail(EINVAL) : 0;
	default:
		if (_IOC_TYPE(request) != SPI_IOC_MAGIC || _IOC_NR(request))
			return fail(ENOTTY);
		return message(file, argument, _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer),
			       cut);
	}
}

int spi_stream(const struct file *file, bool read, const void *bytes, size_t count)
{
	struct spi_ioc_transfer transfer = { .len = (uint32_t)count };

	*(read ? &transfer.rx_buf : &transfer.tx_buf) = (uintptr_t)bytes;
	return message(file, &transfer, 1, false);
}
