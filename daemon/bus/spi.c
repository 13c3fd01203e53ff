/* Sends single transfers and batches of words through spidev. */
#include "bus/spi.h"

#include "common/clock.h"

#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>

/* The default speed is within every chip's rating, and slow enough for jumper wires. */
enum { DEFAULT_HZ = 1000000, WORD_BITS = 8 };

const char spi_how_to_enable[] =
	"Enable SPI (on a Raspberry Pi, dtparam=spi=on in config.txt); `ls /dev/spidev*` lists "
	"the devices";

static void fail(struct bus *bus, int error)
{
	if (error == ENOTTY)
		bus_fail(bus, error, "%s is not an SPI device. Check [bus] device",
			 bus->settings->device);
	else
		bus_fail(bus, error, "cannot use %s at %u Hz: %s. Check [bus] device and speed",
			 bus->settings->device, bus->clock_hz, strerror(error));
}

void spi_open(struct bus *bus, uint8_t mode)
{
	const uint8_t bits = WORD_BITS;

	bus->clock_hz = bus->settings->speed_hz ? bus->settings->speed_hz : DEFAULT_HZ;
	bus->step_ns = (uint32_t)(WORD_BITS * NS_PER_S / bus->clock_hz);
	device_open(bus, bus->settings->device, spi_how_to_enable);
	if (bus->error)
		return;
	if (device_control(bus, SPI_IOC_WR_MODE, (uintptr_t)&mode) < 0 ||
	    device_control(bus, SPI_IOC_WR_BITS_PER_WORD, (uintptr_t)&bits) < 0 ||
	    device_control(bus, SPI_IOC_WR_MAX_SPEED_HZ, (uintptr_t)&bus->clock_hz) < 0)
		fail(bus, errno);
}

static void send_message(struct bus *bus, struct spi_ioc_transfer *transfers, size_t count)
{
	/* SPI_IOC_MESSAGE() would declare an array of variable length. */
	const unsigned long request =
		_IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, count * sizeof(*transfers));
	uint32_t total = 0;

	if (bus->error)
		return;
	for (size_t i = 0; i < count; i++) {
		transfers[i].speed_hz = bus->clock_hz;
		transfers[i].bits_per_word = WORD_BITS;
		total += transfers[i].len;
	}

	const int sent = device_control(bus, request, (uintptr_t)transfers);

	if (sent != (int)total)
		fail(bus, sent < 0 ? errno : EIO);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the kernel writes to received. */
void spi_exchange(struct bus *bus, const uint8_t *sent, uint8_t *received, size_t count)
{
	struct spi_ioc_transfer transfer = { .tx_buf = (uintptr_t)sent,
					     .rx_buf = (uintptr_t)received,
					     .len = (uint32_t)count };

	send_message(bus, &transfer, 1);
}

void spi_queue(struct spi_batch *batch, const uint8_t *word, size_t size, uint32_t pause_ns,
	       bool deselect)
{
	batch->transfers[batch->count] = (struct spi_ioc_transfer){
		.tx_buf = (uintptr_t)memcpy(batch->words[batch->count], word, size),
		.len = (uint32_t)size,
		.delay_usecs = (uint16_t)howmany(pause_ns, NS_PER_US),
		.cs_change = deselect,
	};
	batch->count++;
}

void spi_send_batch(struct bus *bus, struct spi_batch *batch)
{
	if (!batch->count)
		return;
	/* On the last transfer, cs_change would keep the chip selected instead. */
	batch->transfers[batch->count - 1].cs_change = false;
	send_message(bus, batch->transfers, batch->count);
	batch->count = 0;
}
