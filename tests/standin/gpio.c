/* The GPIO character device, in both of the kernel's interfaces. Its calls take no time. */
#include "standin.h"

#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>

/* By host line. They are the process's own, as a real request ends with its process. */
static uint64_t levels, outputs, requested, pull_ups, pull_downs;
/* The Pi 5's chip lies behind PCIe, where only a read makes sure that a write has arrived. */
static bool write_is_posted;

/* Bit i of each member is a request's i-th line. */
struct line_config {
	uint64_t out, in, inverted, pull_up, pull_down, values;
};

static unsigned first_line(unsigned chip)
{
	unsigned line = 0;

	while (chip--)
		line += world->setup.chip_lines[chip];
	return line;
}

static int set_values(const struct file *file, uint64_t mask, uint64_t values)
{
	for (unsigned i = 0; i < file->count; i++) {
		if (!(mask & BIT(i)))
			continue;
		if (!(outputs & BIT(file->lines[i])))
			return fail(EPERM);
		put_bit(&levels, file->lines[i], (values ^ file->inverted) & BIT(i));
	}
	if (mask && !strcmp(world->setup.chip_labels[file->chip], "pinctrl-rp1")) {
		if (write_is_posted)
			violation("two posted writes with no read between them");
		write_is_posted = true;
	}
	if (world->setup.bus <= SPI_SERIAL || world->setup.bus == I2C_SERIAL)
		pins_set(now_ns(), levels, outputs);
	return 0;
}

static uint64_t get_values(const struct file *file)
{
	uint64_t asked = 0, values = 0;

	for (unsigned i = 0; i < file->count; i++)
		asked |= BIT(file->lines[i]);

	const uint64_t seen = pins_get(now_ns(), levels, outputs, pull_ups, pull_downs, asked);

	write_is_posted = false;

	for (unsigned i = 0; i < file->count; i++)
		put_bit(&values, i, seen & BIT(file->lines[i]));
	return values ^ file->inverted;
}

static int configure(struct file *file, struct line_config config)
{
	if (world->setup.no_bias && (config.pull_up || config.pull_down)) {
		gpio_release(file);
		return fail(EINVAL);
	}
	file->inverted = config.inverted;
	for (unsigned i = 0; i < file->count; i++) {
		if ((config.out | config.in) & BIT(i))
			put_bit(&outputs, file->lines[i], config.out & BIT(i));
		put_bit(&pull_ups, file->lines[i], config.pull_up & BIT(i));
		put_bit(&pull_downs, file->lines[i], config.pull_down & BIT(i));
	}
	return set_values(file, config.out, config.values);
}

static uint64_t pack(const uint8_t *values, unsigned count)
{
	uint64_t bits = 0;

	for (unsigned i = 0; i < count; i++)
		put_bit(&bits, i, values[i]);
	return bits;
}

static uint64_t all_if(bool condition)
{
	return condition ? UINT64_MAX : 0;
}

static int configure_v1(struct file *file, uint32_t flags, const uint8_t *values)
{
	const struct line_config config = {
		.out = all_if(flags & GPIOHANDLE_REQUEST_OUTPUT),
		.in = all_if(flags & GPIOHANDLE_REQUEST_INPUT),
		.inverted = all_if(flags & GPIOHANDLE_REQUEST_ACTIVE_LOW),
		.pull_up = all_if(flags & GPIOHANDLE_REQUEST_BIAS_PULL_UP),
		.pull_down = all_if(flags & GPIOHANDLE_REQUEST_BIAS_PULL_DOWN),
		.values = values ? pack(values, file->count) : 0,
	};

	return configure(file, config);
}

/* The first attribute that names the line counts. */
static uint64_t attribute_of(const struct gpio_v2_line_config *given, uint32_t id, unsigned i,
			     uint64_t otherwise)
{
	for (unsigned n = 0; n < given->num_attrs; n++)
		if (given->attrs[n].mask & BIT(i) && given->attrs[n].attr.id == id)
			return given->attrs[n].attr.values;
	return otherwise;
}

static uint64_t flags_of(const struct gpio_v2_line_config *given, unsigned i)
{
	return attribute_of(given, GPIO_V2_LINE_ATTR_ID_FLAGS, i, given->flags);
}

static int configure_v2(struct file *file, const struct gpio_v2_line_config *given)
{
	struct line_config config = { 0 };

	for (unsigned i = 0; i < file->count; i++) {
		const uint64_t flags = flags_of(given, i);

		put_bit(&config.out, i, flags & GPIO_V2_LINE_FLAG_OUTPUT);
		put_bit(&config.in, i, flags & GPIO_V2_LINE_FLAG_INPUT);
		put_bit(&config.inverted, i, flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW);
		put_bit(&config.pull_up, i, flags & GPIO_V2_LINE_FLAG_BIAS_PULL_UP);
		put_bit(&config.pull_down, i, flags & GPIO_V2_LINE_FLAG_BIAS_PULL_DOWN);
		config.values |=
			attribute_of(given, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, i, 0) & BIT(i);
	}
	return configure(file, config);
}

/* The test writes a key's edges to a named pipe. For any other line this gives -1. */
static int open_edges(unsigned line)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s.edges%u", world_path, line);
	return open(path, O_RDWR | O_CLOEXEC);
}

static int request_lines(unsigned chip, const uint32_t *offsets, unsigned count, bool edges)
{
	struct file file = { .kind = LINES_FILE, .chip = chip, .count = count };
	uint64_t wanted = 0;
	int fd;

	if (!count || count > LINES)
		return fail(EINVAL);
	for (unsigned i = 0; i < count; i++) {
		if (offsets[i] >= world->setup.chip_lines[chip])
			return fail(EINVAL);
		file.lines[i] = first_line(chip) + offsets[i];
		if ((requested | wanted | world->faults.claimed) & BIT(file.lines[i]))
			return fail(EBUSY);
		wanted |= BIT(file.lines[i]);
	}
	if (edges && world->setup.no_interrupts)
		return fail(ENXIO);
	fd = file_open(edges ? open_edges(file.lines[0]) : -1, &file);
	if (fd >= 0)
		requested |= wanted;
	return fd;
}

void gpio_release(const struct file *file)
{
	for (unsigned i = 0; i < file->count; i++)
		requested &= ~BIT(file->lines[i]);
}

/* Returns the host line, or -1. */
static int describe_line(unsigned chip, unsigned offset, char *name, char *consumer)
{
	unsigned line;

	if (offset >= world->setup.chip_lines[chip])
		return fail(EINVAL);
	line = first_line(chip) + offset;
	snprintf(name, GPIO_MAX_NAME_SIZE, "GPIO%u", line);
	snprintf(consumer, GPIO_MAX_NAME_SIZE, "%s",
		 world->faults.claimed & BIT(line) ? "w1-gpio"
		 : requested & BIT(line)	   ? "this program"
						   : "");
	return (int)line;
}

static int describe_v1(unsigned chip, struct gpioline_info *info)
{
	const int line = describe_line(chip, info->line_offset, info->name, info->consumer);

	if (line < 0)
		return -1;
	info->flags = (*info->consumer ? GPIOLINE_FLAG_KERNEL : 0) |
		      (outputs & BIT(line) ? GPIOLINE_FLAG_IS_OUT : 0);
	return 0;
}

static int describe_v2(unsigned chip, struct gpio_v2_line_info *info)
{
	const int line = describe_line(chip, info->offset, info->name, info->consumer);

	if (line < 0)
		return -1;
	info->flags = outputs & BIT(line) ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT;
	if (*info->consumer)
		info->flags |= GPIO_V2_LINE_FLAG_USED;
	return 0;
}

static int describe_chip(unsigned chip, struct gpiochip_info *info)
{
	snprintf(info->name, sizeof(info->name), "gpiochip%u", chip);
	snprintf(info->label, sizeof(info->label), "%s", world->setup.chip_labels[chip]);
	info->lines = world->setup.chip_lines[chip];
	return 0;
}

int gpio_chip_ioctl(const struct file *file, unsigned request, void *argument)
{
	struct gpiohandle_request *v1 = argument;
	struct gpioevent_request *event = argument;
	struct gpio_v2_line_request *v2 = argument;

	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		return describe_chip(file->chip, argument);
	case GPIO_GET_LINEINFO_IOCTL:
		return describe_v1(file->chip, argument);
	case GPIO_V2_GET_LINEINFO_IOCTL:
		return describe_v2(file->chip, argument);
	case GPIO_GET_LINEHANDLE_IOCTL:
		v1->fd = request_lines(file->chip, v1->lineoffsets, v1->lines, false);
		return v1->fd < 0 ? -1
				  : configure_v1(file_of(v1->fd), v1->flags, v1->default_values);
	case GPIO_GET_LINEEVENT_IOCTL:
		event->fd = request_lines(file->chip, &event->lineoffset, 1, true);
		return event->fd < 0 ? -1
				     : configure_v1(file_of(event->fd), event->handleflags, NULL);
	case GPIO_V2_GET_LINE_IOCTL:
		v2->fd = request_lines(file->chip, v2->offsets, v2->num_lines,
				       flags_of(&v2->config, 0) & GPIO_V2_LINE_FLAG_EDGE_RISING);
		return v2->fd < 0 ? -1 : configure_v2(file_of(v2->fd), &v2->config);
	default:
		return fail(EINVAL);
	}
}

static int get_v1(const struct file *file, struct gpiohandle_data *data)
{
	const uint64_t values = get_values(file);

	for (unsigned i = 0; i < file->count; i++)
		data->values[i] = values >> i & 1;
	return 0;
}

int gpio_lines_ioctl(struct file *file, unsigned request, void *argument)
{
	struct gpiohandle_data *v1 = argument;
	struct gpiohandle_config *config = argument;
	struct gpio_v2_line_values *v2 = argument;

	switch (request) {
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return set_values(file, UINT64_MAX, pack(v1->values, file->count));
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		return get_v1(file, v1);
	case GPIOHANDLE_SET_CONFIG_IOCTL:
		return configure_v1(file, config->flags, config->default_values);
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return set_values(file, v2->mask, v2->bits);
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		v2->bits = get_values(file) & v2->mask;
		return 0;
	case GPIO_V2_LINE_SET_CONFIG_IOCTL:
		return configure_v2(file, argument);
	default:
		return fail(EINVAL);
	}
}
