/* The calls that drivers and the panel make on a bus. Each passes on to the type of bus. */
#include "bus/bus.h"

#include "base/log.h"
#include "common/clock.h"

#define KEY_POLL_NS (20 * NS_PER_MS)

static pin_set high_light_pins(const struct bus *bus, enum light light)
{
	static const enum light lit_by[PIN_COUNT] = { [PIN_BACKLIGHT] = LIGHT_WHITE,
						      [PIN_RED] = LIGHT_RED,
						      [PIN_GREEN] = LIGHT_GREEN,
						      [PIN_BLUE] = LIGHT_BLUE };
	const struct pin *pins = bus->settings->pins;
	enum light available = LIGHT_OFF;
	pin_set high = 0;

	for (unsigned role = PIN_BACKLIGHT; role <= PIN_BLUE; role++)
		if (pins[role].wired)
			available |= lit_by[role];
	/* A backlight that lacks the colour shows all its colours, so that it does not go out. */
	if (light != LIGHT_OFF && !(light & available))
		light = LIGHT_WHITE;
	for (unsigned role = PIN_BACKLIGHT; role <= PIN_BLUE; role++)
		if (pins[role].wired && (bool)(light & lit_by[role]) != pins[role].active_low)
			high |= PIN_BIT(role);
	return high;
}

static pin_set high_idle_pins(const struct bus *bus, enum light light)
{
	return high_light_pins(bus, light) | PIN_BIT(PIN_CS) | PIN_BIT(PIN_SCL) |
	       PIN_BIT(PIN_RESET) | bus->settings->type->low_strobes;
}

struct bus *bus_create(const struct bus_settings *settings)
{
	const struct bus_ops *ops = settings->type->ops;
	struct bus *bus = calloc(1, ops->size);

	if (!bus)
		return NULL;
	bus->ops = ops;
	bus->settings = settings;
	bus->fd = -1;
	bus->step_ns = 1;
	bus->levels_due_ns = NEVER;
	bus->byte_steps = bus_is_four_bit(bus) ? 3 : 1;
	/* RS changes in a step of its own. */
	bus->turn_steps = settings->type->needed & PIN_BIT(PIN_RS) ? 2 : 0;
	bus->high_pins = high_idle_pins(bus, LIGHT_OFF);
	return bus;
}

void bus_destroy(struct bus *bus)
{
	if (!bus)
		return;
	if (bus->ops->close)
		bus->ops->close(bus);
	device_close(bus);
	free(bus);
}

void bus_take_over(struct bus *bus, struct bus *old)
{
	device_take_over(bus, old);
	if (bus->ops->take_chips && bus->ops->take_chips == old->ops->take_chips)
		bus->ops->take_chips(bus, old);
}

const char *bus_problem(const struct bus *bus)
{
	return bus->error ? bus->problem : NULL;
}

void bus_open(struct bus *bus)
{
	bus->error = 0;
	if (bus->ops->open)
		bus->ops->open(bus);
}

void bus_reset(struct bus *bus, enum light light)
{
	if (bus->error)
		return;
	bus->polls_busy = bus->miswired = false;
	bus->high_pins = high_idle_pins(bus, light);
	if (bus->ops->reset)
		bus->ops->reset(bus);
}

void bus_verify(struct bus *bus)
{
	if (!bus->error && bus->ops->verify)
		bus->ops->verify(bus);
}

void bus_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	if (bus->error || !count)
		return;
	for (size_t done = 0; bus->ops->transfers.send && done < count && !bus->error;)
		done += bus->ops->transfers.send(bus, &transfers[done], count - done);
	bus_flush(bus);
	if (!bus->error)
		bus->transfers += count;
}

void bus_set_levels(struct bus *bus, struct levels levels)
{
	const pin_set pins =
		(bus->high_pins & ~LIGHT_PINS) | high_light_pins(bus, levels_light(levels));

	if (!bus->error && bus->ops->set_levels)
		bus->ops->set_levels(bus, levels);
	if (pins == bus->high_pins || !bus->ops->pins.drive)
		return;
	bus_drive(bus, pins, 0);
	bus_flush(bus);
}

uint8_t bus_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns)
{
	if (bus->error || !bus->ops->pins.sample)
		return UINT8_MAX;
	return parallel_read_status(bus, chip, busy_ns);
}

int bus_read_controller(struct bus *bus)
{
	if (bus->error || !bus->ops->transfers.read_controller)
		return -1;
	return bus->ops->transfers.read_controller(bus);
}

void bus_trust_reads(struct bus *bus)
{
	bus->polls_busy = bus->ops->transfers.reads_quickly;
}

void bus_diagnose(struct bus *bus)
{
	if (bus->ops->transfers.diagnose)
		bus->ops->transfers.diagnose(bus);
	else
		problem_begin(
			PROBLEM_WIRING, LEVEL_WARNING,
			"the module on %s does not answer reads, so faults cannot be detected.  "
			"If it shows nothing, check its power and the rw, rs, e and data pins",
			bus->settings->device);
}

uint32_t bus_read_keys(struct bus *bus)
{
	return !bus->error && bus->ops->read_keys ? bus->ops->read_keys(bus) : 0;
}

int bus_key_fd(const struct bus *bus, size_t key)
{
	return bus->ops->key_fd ? bus->ops->key_fd(bus, key) : -1;
}

int64_t bus_key_period_ns(const struct bus *bus)
{
	for (size_t key = 0; bus->ops->read_keys && key < bus->settings->key_count; key++)
		if (bus_key_fd(bus, key) < 0)
			return MAX(bus->ops->key_period_ns, KEY_POLL_NS);
	return 0;
}

bool bus_is_four_bit(const struct bus *bus)
{
	return bus->ops->transfers.is_four_bit ||
	       (bus->settings->pins[PIN_D4].wired && !bus->settings->pins[PIN_D0].wired);
}

uint32_t bus_byte_cost_ns(const struct bus *bus, enum transfer_kind kind, uint32_t busy_ns)
{
	return (bus->byte_steps + MAX(1, howmany(busy_ns, bus->step_ns))) * bus->step_ns +
	       (kind == TRANSFER_DATA ? 0 : bus->command_ns);
}

uint32_t bus_turn_cost_ns(const struct bus *bus, uint32_t busy_ns)
{
	/* The steps that change RS cost nothing while the controller is busy anyway. */
	return busy_ns <= bus->step_ns ? bus->turn_steps * bus->step_ns : 0;
}
