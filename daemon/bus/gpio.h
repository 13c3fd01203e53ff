/*
 * What the GPIO buses are built on. gpio_lines.c wraps the little that they need of libgpiod, alike
 * for 1.6 and 2.x, and its failures set errno. gpio_chips.c finds chips and lines by the names that
 * people give them, and records its errors on the bus.
 */
#pragma once

#include "bus/ops.h"

enum { GPIO_NAME_SIZE = 32, GPIO_REQUEST_MAX = 20 };

struct gpiod_chip;
struct gpio_request;

struct gpio_chip_info {
	char name[GPIO_NAME_SIZE], label[GPIO_NAME_SIZE];
	unsigned line_count;
};

struct gpio_line_info {
	char name[GPIO_NAME_SIZE], consumer[GPIO_NAME_SIZE];
	bool used;
};

struct gpio_mode {
	bool output;
	bool edges;
	enum { GPIO_NO_PULL, GPIO_PULL_UP, GPIO_PULL_DOWN } pull;
};

/* Returns NULL on failure. Release the chip with gpio_chip_close(), after its requests. */
struct gpiod_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info);
void gpio_chip_close(struct gpiod_chip *chip);
bool gpio_line_describe(struct gpiod_chip *chip, unsigned offset, struct gpio_line_info *info);

/*
 * Returns NULL on failure. Release the request with gpio_release(). Here and below, bit n of bits
 * is the value of the line offsets[n].
 */
struct gpio_request *gpio_request(struct gpiod_chip *chip, const unsigned *offsets, unsigned count,
				  struct gpio_mode mode, uint32_t bits);
void gpio_release(struct gpio_request *request);

bool gpio_set(struct gpio_request *request, uint32_t bits);
bool gpio_get(struct gpio_request *request, uint32_t *bits);
bool gpio_set_direction(struct gpio_request *request, bool output, uint32_t bits);

/* For a request of one line with edges, returns a descriptor that is readable after an edge. */
int gpio_edge_fd(struct gpio_request *request);

enum { GPIO_CHIPS_MAX = 8 };

struct gpio_chip {
	char wanted[PATH_SIZE]; /* the path, name or label that it was found by */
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

/* Finds a pin's line, and fails unless it is free. `use` names the pin in messages. */
bool gpio_chips_locate(struct bus *bus, struct gpio_chips *chips, const struct pin *pin,
		       const char *use, struct gpio_line *line);
void gpio_chips_close(struct gpio_chips *chips);
/* Closes the chips that these settings do not name. No line of any chip may be held. */
void gpio_chips_prune(struct gpio_chips *chips, const struct bus_settings *settings);

/* Prints each chip, and its lines that are in use. */
void gpio_chips_list(FILE *out);
