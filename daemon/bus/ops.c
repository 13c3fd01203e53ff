#include "bus/ops.h"

/* Above every controller's set-up and hold times, with margin for long wires. */
enum { PIN_HOLD_NS = 200 };

void bus_fail(struct bus *bus, int error, const char *format, ...)
{
	if (bus->error)
		return;
	bus->error = error;
	FORMAT_INTO(bus->problem, format);
}

uint32_t bus_keys_from_numbers(const struct bus *bus, unsigned numbers)
{
	uint32_t keys = 0;

	for (size_t key = 0; key < bus->settings->key_count; key++)
		keys |= (numbers >> (bus->settings->keys[key].pin.number - 1) & 1) << key;
	return keys;
}

void bus_drive(struct bus *bus, pin_set levels, int64_t not_before_ns)
{
	if (bus->error)
		return;
	bus->changed_ns = bus->ops->pins.drive(bus, levels,
					       MAX(not_before_ns, bus->changed_ns + PIN_HOLD_NS));
	bus->levels = levels;
}

void bus_flush(struct bus *bus)
{
	if (bus->ops->pins.flush)
		bus->ops->pins.flush(bus);
}
