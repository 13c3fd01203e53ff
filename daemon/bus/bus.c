#include "base/problem.h"
#include "bus/driver.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* Above every controller's set-up and hold times, with margin for long wires. */
enum { SETTLE_NS = 200 };

static const struct bus_driver *const drivers[BUS_COUNT] = {
	[BUS_VIRTUAL] = &virtual_driver, [BUS_GPIO] = &gpio_driver,
	[BUS_GPIO_8080] = &gpio_driver,	 [BUS_GPIO_SERIAL] = &gpio_serial_driver,
	[BUS_SPI] = &spi_serial_driver,	 [BUS_PCF8574] = &pcf8574_driver,
	[BUS_MCP23008] = &mcp_driver,	 [BUS_MCP23017] = &mcp_driver,
	[BUS_MCP23S17] = &mcp_driver,	 [BUS_74HC595] = &hc595_driver,
};

static pin_set light_levels(const struct bus *bus, enum light light)
{
	static const struct {
		enum pin_role role;
		enum light lit_by;
	} lamps[] = {
		{ PIN_BACKLIGHT, LIGHT_WHITE },
		{ PIN_RED, LIGHT_RED },
		{ PIN_GREEN, LIGHT_GREEN },
		{ PIN_BLUE, LIGHT_BLUE },
	};
	pin_set levels = 0;

	for (size_t i = 0; i < COUNT_OF(lamps); i++) {
		const struct pin *pin = &bus->settings->pins[lamps[i].role];
		const bool lit = light & lamps[i].lit_by;

		if (pin->wired && lit != pin->active_low)
			levels |= PIN_BIT(lamps[i].role);
	}
	return levels;
}

static pin_set idle_levels(const struct bus *bus, enum light light)
{
	const pin_set active_low_strobes = PIN_BIT(PIN_RW) | PIN_BIT(PIN_E);

	return light_levels(bus, light) | PIN_BIT(PIN_CS) | PIN_BIT(PIN_SCL) |
	       (bus->settings->type == BUS_GPIO_8080 ? active_low_strobes : 0);
}

struct bus *bus_create(const struct hardware_settings *settings)
{
	const struct bus_driver *driver = drivers[settings->bus.type];
	struct bus *bus = calloc(1, driver->size);

	if (!bus)
		return NULL;
	bus->driver = driver;
	bus->settings = &settings->bus;
	bus->display = &settings->display;
	bus->step_ns = 1;
	bus->byte_steps = bus_is_four_bit(bus) ? 3 : 1;
	bus->levels = idle_levels(bus, LIGHT_OFF);
	return bus;
}

void bus_destroy(struct bus *bus)
{
	if (bus && bus->driver->close)
		bus->driver->close(bus);
	free(bus);
}

void bus_fail(struct bus *bus, int error, const char *format, ...)
{
	va_list args;

	if (bus->error)
		return;
	bus->error = error;
	va_start(args, format);
	vsnprintf(bus->problem, sizeof(bus->problem), format, args);
	va_end(args);
}

const char *bus_problem(const struct bus *bus)
{
	return bus->error ? bus->problem : NULL;
}

void bus_open(struct bus *bus)
{
	bus->error = 0;
	if (bus->driver->open)
		bus->driver->open(bus);
}

void bus_reset(struct bus *bus, enum light light)
{
	if (bus->error)
		return;
	bus->polls_busy = bus->miswired = false;
	bus->levels = idle_levels(bus, light);
	if (bus->driver->reset)
		bus->driver->reset(bus);
}

void bus_verify(struct bus *bus)
{
	if (!bus->error && bus->driver->verify)
		bus->driver->verify(bus);
}

void bus_drive(struct bus *bus, pin_set levels, int64_t not_before_ns)
{
	if (bus->error)
		return;
	bus->changed_ns =
		bus->driver->drive(bus, levels, MAX(not_before_ns, bus->changed_ns + SETTLE_NS));
	bus->levels = levels;
}

void bus_flush(struct bus *bus)
{
	if (bus->driver->flush)
		bus->driver->flush(bus);
}

void bus_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	if (bus->error || !count)
		return;
	bus->driver->send(bus, transfers, count);
	bus_flush(bus);
	if (!bus->error)
		bus->counts.transfers += count;
}

void bus_set_light(struct bus *bus, enum light light)
{
	const pin_set levels = (bus->levels & ~LIGHT_PINS) | light_levels(bus, light);

	if (levels == bus->levels || !bus->driver->drive)
		return;
	bus_drive(bus, levels, 0);
	bus_flush(bus);
}

uint8_t bus_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns)
{
	if (bus->error || !bus->driver->sample)
		return UINT8_MAX;
	return parallel_read_status(bus, chip, busy_ns);
}

void bus_trust_reads(struct bus *bus)
{
	bus->polls_busy = bus->driver->reads_quickly;
}

bool bus_is_miswired(const struct bus *bus)
{
	return bus->miswired;
}

void bus_explain_silence(struct bus *bus)
{
	if (bus->driver->explain_silence)
		bus->driver->explain_silence(bus);
	else
		problem_begin(
			PROBLEM_WIRING, LEVEL_WARNING,
			"the module on %s does not answer reads, so faults are repaired blindly. "
			"If it shows nothing, check its power and the rw, rs, e and data pins",
			bus->settings->device);
}

uint32_t bus_read_keys(struct bus *bus)
{
	return !bus->error && bus->driver->read_keys ? bus->driver->read_keys(bus) : 0;
}

int bus_key_fd(const struct bus *bus, size_t key)
{
	return bus->driver->key_fd ? bus->driver->key_fd(bus, key) : -1;
}

bool bus_is_four_bit(const struct bus *bus)
{
	return bus->driver->send == parallel_send && !bus->settings->pins[PIN_D0].wired;
}

uint32_t bus_byte_cost_ns(const struct bus *bus, uint32_t busy_ns)
{
	return (bus->byte_steps + MAX(1, howmany(busy_ns, bus->step_ns))) * bus->step_ns;
}

uint32_t bus_turn_cost_ns(const struct bus *bus, uint32_t busy_ns)
{
	/* RS changes in a step of its own, which is free while the controller is busy anyway. */
	return bus->driver->send == parallel_send && busy_ns <= bus->step_ns ? 2 * bus->step_ns : 0;
}

struct bus_counts bus_counts(const struct bus *bus)
{
	return bus->counts;
}
