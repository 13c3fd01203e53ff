/* What differs between the controllers of pixel OLEDs: a row for each. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct pixel_chip {
	const char *names[3]; /* the usual one first */
	unsigned ram_width, column_offset;
	bool has_windows; /* else it has only page addressing */
	uint32_t spi_top_hz;
	/* Its own settings, which may be sent again unseen. They leave it in page addressing. */
	const uint8_t *settings;
	size_t settings_size;
};

enum { PIXEL_CHIP_COUNT = 3 };

extern const struct pixel_chip pixel_chips[PIXEL_CHIP_COUNT];
