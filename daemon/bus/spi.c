#include "bus/spi.h"

#include "base/clock.h"

#include <errno.h>
#include <string.h>
#include <sys/ioctl.h>

/* Within every chip's rating, and slow enough for jumper wires. */
enum { DEFAULT_HZ = 1000000, WORD_BITS = 8 };

const char spi_how_to_enable[] =
	"Enable SPI (on a Raspberry Pi, dtparam=spi=on in config.txt); `ls /dev/spidev*` lists "
	"the devices";

static void fail(struct bus *bus, const struct spi *spi, int error)
{
	if (error == ENOTTY)
		bus_fail(bus, error, "%s is not an SPI device. Check [bus] device",
			 bus->settings->device);
	else
		bus_fail(bus, error, "cannot use %s at %u Hz: %s. Check [bus] device and speed",
			 bus->settings->device, spi->hz, strerror(error));
}

void spi_open(struct bus *bus, struct spi *spi, uint8_t mode)
{
	const uint8_t bits = WORD_BITS;

	spi->hz = bus->settings->speed_hz ? bus->settings->speed_hz : DEFAULT_HZ;
	device_open(bus, &spi->device, spi_how_to_enable);
	if (bus->error)
		return;
	if (device_control(bus, &spi->device, SPI_IOC_WR_MODE, (uintptr_t)&mode) < 0 ||
	    device_control(bus, &spi->device, SPI_IOC_WR_BITS_PER_WORD, (uintptr_t)&bits) < 0 ||
	    device_control(bus, &spi->device, SPI_IOC_WR_MAX_SPEED_HZ, (uintptr_t)&spi->hz) < 0)
		fail(bus, spi, errno);
}

uint32_t spi_clocks_ns(const struct spi *spi, unsigned clocks)
{
	return (uint32_t)CLAMP(clocks * NS_PER_S / spi->hz, 1, 10 * NS_PER_MS);
}

static struct spi_ioc_transfer describe(const struct spi *spi, const uint8_t *bytes, size_t count)
{
	return (struct spi_ioc_transfer){
		.tx_buf = (uintptr_t)bytes,
		.len = (uint32_t)count,
		.speed_hz = spi->hz,
		.bits_per_word = WORD_BITS,
	};
}

static void send_message(struct bus *bus, const struct spi *spi,
			 const struct spi_ioc_transfer *transfers, size_t count)
{
	/* SPI_IOC_MESSAGE() would declare an array of variable length. */
	const unsigned long request =
		_IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, count * sizeof(*transfers));
	uint32_t total = 0;
	int sent;

	if (bus->error)
		return;
	for (size_t i = 0; i < count; i++)
		total += transfers[i].len;
	sent = device_control(bus, &spi->device, request, (uintptr_t)transfers);
	if (sent != (int)total)
		fail(bus, spi, sent < 0 ? errno : EIO);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the kernel writes to received. */
void spi_exchange(struct bus *bus, struct spi *spi, const uint8_t *sent, uint8_t *received,
		  size_t count)
{
	struct spi_ioc_transfer transfer = describe(spi, sent, count);

	transfer.rx_buf = (uintptr_t)received;
	send_message(bus, spi, &transfer, 1);
}

void spi_queue(struct spi *spi, const uint8_t *word, size_t size, uint32_t pause_ns, bool deselect)
{
	struct spi_ioc_transfer *transfer = &spi->batch[spi->count];

	*transfer = describe(spi, memcpy(spi->words[spi->count++], word, size), size);
	transfer->delay_usecs = (uint16_t)howmany(pause_ns, NS_PER_US);
	transfer->cs_change = deselect;
}

void spi_send_batch(struct bus *bus, struct spi *spi)
{
	if (!spi->count)
		return;
	/* On the last transfer the flag means the opposite: stay selected. */
	spi->batch[spi->count - 1].cs_change = false;
	send_message(bus, spi, spi->batch, spi->count);
	spi->count = 0;
}
