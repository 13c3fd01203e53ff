/* The little that we need of libgpiod, the same for 1.6 and 2.x. Failures set errno. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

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

/* NULL on failure. Release with gpio_chip_close(), after its requests. */
struct gpiod_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info);
void gpio_chip_close(struct gpiod_chip *chip);
bool gpio_line_describe(struct gpiod_chip *chip, unsigned offset, struct gpio_line_info *info);

/* In all levels, bit n is the line offsets[n]. NULL on failure. Release with gpio_release(). */
struct gpio_request *gpio_request(struct gpiod_chip *chip, const unsigned *offsets, unsigned count,
				  struct gpio_mode mode, uint32_t levels);
void gpio_release(struct gpio_request *request);

bool gpio_set(struct gpio_request *request, uint32_t levels);
bool gpio_get(struct gpio_request *request, uint32_t *levels);
bool gpio_set_direction(struct gpio_request *request, bool output, uint32_t levels);

/* For a request of one line with edges: readable when the line has moved. */
int gpio_edge_fd(struct gpio_request *request);
