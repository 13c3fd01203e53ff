/* Finding GPIO chips and lines by the names that people give them. Errors go to the bus. */
#pragma once

#include "bus/gpio_lines.h"
#include "bus/ops.h"

enum { GPIO_CHIPS_MAX = 8 };

struct gpio_chip {
	char wanted[PATH_SIZE]; /* the setting that it was found by */
	struct gpiod_chip *handle;
	struct gpio_chip_info info;
};

/* Chips stay open until gpio_chips_close(), so that they outlast the right to open them. */
struct gpio_chips {
	struct gpio_chip chips[GPIO_CHIPS_MAX];
	size_t count;
};

struct gpio_line {
	const struct gpio_chip *chip;
	unsigned offset;
};

/* Find a pin's line, and require that it is free. `use` names the pin in messages. */
bool gpio_chips_locate(struct bus *bus, struct gpio_chips *chips, const struct pin *pin,
		       const char *use, struct gpio_line *line);
void gpio_chips_close(struct gpio_chips *chips);
/* Close those that these settings do not name. No line of any chip may be held. */
void gpio_chips_prune(struct gpio_chips *chips, const struct bus_settings *settings);

/* Print each chip, and the lines that are in use. */
void gpio_chips_list(FILE *out);
