#include "bus/side_lines.h"

#include "bus/bus.h"
#include "common/clock.h"

#include <errno.h>

#define RESET_PULSE_NS NS_PER_MS

static struct side_lines *lines_of(const struct bus *bus)
{
	return CONTAINER_OF(bus, struct side_lines, bus);
}

/* What happens on the lines counts as happening on the bus. */
static void take_outcome(struct bus *bus, struct bus *gpio)
{
	bus->device_calls += gpio->device_calls;
	gpio->device_calls = 0;
	if (gpio->error)
		bus_fail(bus, gpio->error, "%s", gpio->problem);
}

static bool any_is_wired(const struct bus_settings *settings)
{
	for (size_t role = 0; role < PIN_COUNT; role++)
		if (settings->pins[role].wired)
			return true;
	return settings->key_count;
}

/* False without memory. */
static bool create_gpio(struct side_lines *lines)
{
	lines->settings = *lines->bus.settings;
	lines->settings.type = &bus_types[BUS_GPIO];
	snprintf(lines->settings.device, sizeof(lines->settings.device), "%s", DEFAULT_GPIO_CHIPS);
	lines->gpio = bus_create(&lines->settings);
	return lines->gpio;
}

void side_lines_take_chips(struct bus *bus, struct bus *old)
{
	if (lines_of(old)->gpio && create_gpio(lines_of(bus)))
		bus_take_over(lines_of(bus)->gpio, lines_of(old)->gpio);
}

void side_lines_open(struct bus *bus)
{
	struct side_lines *lines = lines_of(bus);

	if (!any_is_wired(bus->settings))
		return;
	if (!lines->gpio && !create_gpio(lines)) {
		bus_fail(bus, ENOMEM, "out of memory");
		return;
	}
	bus_open(lines->gpio);
	take_outcome(bus, lines->gpio);
}

void side_lines_close(struct bus *bus)
{
	bus_destroy(lines_of(bus)->gpio);
}

int64_t side_lines_drive(struct bus *bus, pin_set levels, int64_t not_before_ns)
{
	struct bus *gpio = lines_of(bus)->gpio;

	if (!gpio)
		return 0;
	bus_drive(gpio, levels, not_before_ns);
	take_outcome(bus, gpio);
	return gpio->changed_ns;
}

void side_lines_reset(struct bus *bus)
{
	const pin_set idle = bus->levels;

	if (bus->settings->pins[PIN_RESET].wired) {
		bus_drive(bus, idle & ~PIN_BIT(PIN_RESET), 0);
		clock_wait_until_ns(clock_now_ns() + RESET_PULSE_NS);
	}
	bus_drive(bus, idle, 0);
}

uint32_t side_lines_read_keys(struct bus *bus)
{
	struct bus *gpio = lines_of(bus)->gpio;
	const uint32_t down = bus_read_keys(gpio);

	take_outcome(bus, gpio);
	return down;
}

int side_lines_key_fd(const struct bus *bus, size_t key)
{
	return bus_key_fd(lines_of(bus)->gpio, key);
}
