/* Wraps libgpiod: first version 2, then version 1.6, then the calls that are built on either. */
#include "bus/gpio.h"

#include <errno.h>
#include <gpiod.h>
#include <stdlib.h>

static const char consumer[] = "glyphd";

static void copy_name(char out[GPIO_NAME_SIZE], const char *name)
{
	snprintf(out, GPIO_NAME_SIZE, "%s", name ? name : "");
}

#if GPIOD_MAJOR >= 2

typedef enum gpiod_line_value line_value;

struct gpio_request {
	unsigned count, offsets[GPIO_REQUEST_MAX];
	struct gpiod_line_request *lines;
};

static bool describe_chip(struct gpiod_chip *chip, struct gpio_chip_info *info)
{
	struct gpiod_chip_info *got = gpiod_chip_get_info(chip);

	if (!got)
		return false;
	copy_name(info->name, gpiod_chip_info_get_name(got));
	copy_name(info->label, gpiod_chip_info_get_label(got));
	info->line_count = (unsigned)gpiod_chip_info_get_num_lines(got);
	gpiod_chip_info_free(got);
	return true;
}

bool gpio_line_describe(struct gpiod_chip *chip, unsigned offset, struct gpio_line_info *info)
{
	struct gpiod_line_info *got = gpiod_chip_get_line_info(chip, offset);

	if (!got)
		return false;
	copy_name(info->name, gpiod_line_info_get_name(got));
	copy_name(info->consumer, gpiod_line_info_get_consumer(got));
	info->used = gpiod_line_info_is_used(got);
	gpiod_line_info_free(got);
	return true;
}

static struct gpiod_line_config *configure(const struct gpio_request *request,
					   struct gpio_mode mode, const line_value *values)
{
	static const enum gpiod_line_bias biases[] = {
		[GPIO_NO_PULL] = GPIOD_LINE_BIAS_AS_IS,
		[GPIO_PULL_UP] = GPIOD_LINE_BIAS_PULL_UP,
		[GPIO_PULL_DOWN] = GPIOD_LINE_BIAS_PULL_DOWN,
	};
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *config = gpiod_line_config_new();

	if (!settings || !config ||
	    gpiod_line_settings_set_direction(settings, mode.output ? GPIOD_LINE_DIRECTION_OUTPUT
								    : GPIOD_LINE_DIRECTION_INPUT) ||
	    gpiod_line_settings_set_edge_detection(settings, mode.edges ? GPIOD_LINE_EDGE_BOTH
									: GPIOD_LINE_EDGE_NONE) ||
	    gpiod_line_settings_set_bias(settings, biases[mode.pull]) ||
	    gpiod_line_config_add_line_settings(config, request->offsets, request->count,
						settings) ||
	    (mode.output && gpiod_line_config_set_output_values(config, values, request->count))) {
		gpiod_line_config_free(config);
		config = NULL;
	}
	gpiod_line_settings_free(settings);
	return config;
}

static bool take_lines(struct gpio_request *request, struct gpiod_chip *chip, struct gpio_mode mode,
		       const line_value *values)
{
	struct gpiod_request_config *options = gpiod_request_config_new();
	struct gpiod_line_config *config = configure(request, mode, values);

	if (options && config) {
		gpiod_request_config_set_consumer(options, consumer);
		request->lines = gpiod_chip_request_lines(chip, options, config);
	}
	gpiod_line_config_free(config);
	gpiod_request_config_free(options);
	return request->lines;
}

static bool turn_lines(struct gpio_request *request, bool output, const line_value *values)
{
	struct gpiod_line_config *config =
		configure(request, (struct gpio_mode){ .output = output }, values);
	const bool done = config && !gpiod_line_request_reconfigure_lines(request->lines, config);

	gpiod_line_config_free(config);
	return done;
}

int gpio_edge_fd(struct gpio_request *request)
{
	return gpiod_line_request_get_fd(request->lines);
}

#define release_lines(request) gpiod_line_request_release((request)->lines)
#define set_lines(request, values) gpiod_line_request_set_values((request)->lines, values)
#define get_lines(request, values) gpiod_line_request_get_values((request)->lines, values)

#else

typedef int line_value;

struct gpio_request {
	unsigned count, offsets[GPIO_REQUEST_MAX];
	struct gpiod_line_bulk lines;
};

static bool describe_chip(struct gpiod_chip *chip, struct gpio_chip_info *info)
{
	copy_name(info->name, gpiod_chip_name(chip));
	copy_name(info->label, gpiod_chip_label(chip));
	info->line_count = gpiod_chip_num_lines(chip);
	return true;
}

bool gpio_line_describe(struct gpiod_chip *chip, unsigned offset, struct gpio_line_info *info)
{
	struct gpiod_line *line = gpiod_chip_get_line(chip, offset);

	if (!line)
		return false;
	copy_name(info->name, gpiod_line_name(line));
	copy_name(info->consumer, gpiod_line_consumer(line));
	info->used = gpiod_line_is_used(line);
	return true;
}

static bool take_lines(struct gpio_request *request, struct gpiod_chip *chip, struct gpio_mode mode,
		       const line_value *values)
{
	static const int biases[] = {
		[GPIO_PULL_UP] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
		[GPIO_PULL_DOWN] = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN,
	};
	const struct gpiod_line_request_config config = {
		.consumer = consumer,
		.request_type = mode.output  ? GPIOD_LINE_REQUEST_DIRECTION_OUTPUT
				: mode.edges ? GPIOD_LINE_REQUEST_EVENT_BOTH_EDGES
					     : GPIOD_LINE_REQUEST_DIRECTION_INPUT,
		.flags = biases[mode.pull],
	};

	return !gpiod_chip_get_lines(chip, request->offsets, request->count, &request->lines) &&
	       !gpiod_line_request_bulk(&request->lines, &config, values);
}

static bool turn_lines(struct gpio_request *request, bool output, const line_value *values)
{
	return !(output ? gpiod_line_set_direction_output_bulk(&request->lines, values)
			: gpiod_line_set_direction_input_bulk(&request->lines));
}

int gpio_edge_fd(struct gpio_request *request)
{
	return gpiod_line_event_get_fd(request->lines.lines[0]);
}

#define release_lines(request) gpiod_line_release_bulk(&(request)->lines)
#define set_lines(request, values) gpiod_line_set_value_bulk(&(request)->lines, values)
#define get_lines(request, values) gpiod_line_get_value_bulk(&(request)->lines, values)

#endif

struct line_values {
	line_value of[GPIO_REQUEST_MAX];
};

static struct line_values unpack(uint32_t bits)
{
	struct line_values values;

	for (unsigned i = 0; i < GPIO_REQUEST_MAX; i++)
		values.of[i] = (line_value)(bits >> i & 1);
	return values;
}

struct gpiod_chip *gpio_chip_open(const char *path, struct gpio_chip_info *info)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);

	if (!chip || describe_chip(chip, info))
		return chip;

	const int error = errno;

	gpiod_chip_close(chip);
	errno = error;
	return NULL;
}

void gpio_chip_close(struct gpiod_chip *chip)
{
	gpiod_chip_close(chip);
}

struct gpio_request *gpio_request(struct gpiod_chip *chip, const unsigned *offsets, unsigned count,
				  struct gpio_mode mode, uint32_t bits)
{
	struct gpio_request *request = calloc(1, sizeof(*request));

	if (!request)
		return NULL;
	for (; request->count < count; request->count++)
		request->offsets[request->count] = offsets[request->count];
	if (take_lines(request, chip, mode, unpack(bits).of))
		return request;
	free(request);
	return NULL;
}

void gpio_release(struct gpio_request *request)
{
	if (request)
		release_lines(request);
	free(request);
}

bool gpio_set(struct gpio_request *request, uint32_t bits)
{
	return !set_lines(request, unpack(bits).of);
}

bool gpio_get(struct gpio_request *request, uint32_t *bits)
{
	struct line_values values;

	if (get_lines(request, values.of))
		return false;
	*bits = 0;
	for (unsigned i = 0; i < request->count; i++)
		*bits |= (uint32_t)(values.of[i] == 1) << i;
	return true;
}

bool gpio_set_direction(struct gpio_request *request, bool output, uint32_t bits)
{
	return turn_lines(request, output, unpack(bits).of);
}
