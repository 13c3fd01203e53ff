/* One chip on a Linux spidev, in 8-bit words, which every controller has. Errors go to the bus. */
#pragma once

#include "bus/ops.h"

#include <linux/spi/spidev.h>

/* spidev takes 4096 bytes a message, and rounds each transfer up to as many as 128. */
enum { SPI_MESSAGE_MAX = 4096, SPI_BATCH_MAX = 32, SPI_WORD_MAX = 3 };

struct spi_batch {
	size_t count;
	struct spi_ioc_transfer transfers[SPI_BATCH_MAX];
	uint8_t words[SPI_BATCH_MAX][SPI_WORD_MAX];
};

extern const char spi_how_to_enable[];

/* Opens the device in this SPI mode, and sets bus->step_ns to the time of a byte. */
void spi_open(struct bus *bus, uint8_t mode);

/* Sends bytes under one chip select. received may be NULL. */
void spi_exchange(struct bus *bus, const uint8_t *sent, uint8_t *received, size_t count);

/* Adds a word to a batch that has room. The pause follows the word, before chip select rises. */
void spi_queue(struct spi_batch *batch, const uint8_t *word, size_t size, uint32_t pause_ns,
	       bool deselect);
void spi_send_batch(struct bus *bus, struct spi_batch *batch);
