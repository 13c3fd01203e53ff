/* Maps the module's pins to the bits of a port expander, and gathers the stream of states. */
#include "bus/expander.h"

#include "common/clock.h"

/*
 * Padding keeps an update in one message, so that the scheduler cannot leave it half shown. That
 * is worth it for an LCD's Clear or Home; for longer waits the bus is given to other chips.
 */
#define PADDING_MAX_NS (3 * NS_PER_MS)

struct expander *expander_of(struct bus *bus)
{
	return CONTAINER_OF(bus, struct expander, bus);
}

static port_bits bit_of(const struct pin *pin)
{
	return (port_bits)(pin->wired ? 1U << pin->number : 0);
}

port_bits expander_bits(const struct bus *bus, pin_set pins)
{
	port_bits bits = 0;

	for (unsigned role = 0; role < PIN_COUNT; role++)
		if (pins & PIN_BIT(role))
			bits |= bit_of(&bus->settings->pins[role]);
	return bits;
}

pin_set expander_pins(const struct bus *bus, port_bits bits)
{
	pin_set pins = 0;

	for (unsigned role = 0; role < PIN_COUNT; role++)
		if (bits & bit_of(&bus->settings->pins[role]))
			pins |= PIN_BIT(role);
	return pins;
}

port_bits expander_key_bits(const struct bus *bus)
{
	port_bits bits = 0;

	for (size_t key = 0; key < bus->settings->key_count; key++)
		bits |= bit_of(&bus->settings->keys[key].pin);
	return bits;
}

uint32_t expander_keys_down(const struct bus *bus, port_bits bits)
{
	uint32_t down = 0;

	for (size_t key = 0; key < bus->settings->key_count; key++) {
		const struct pin *pin = &bus->settings->keys[key].pin;
		const bool high = bits & bit_of(pin);

		if (high != pin->active_low)
			down |= UINT32_C(1) << key;
	}
	return down;
}

void expander_adopt(struct bus *bus, port_bits found)
{
	/* A strobe may have been left under way, and RS and R/W must not change as it ends. */
	bus->high_pins = (bus->high_pins & LIGHT_PINS) |
			 (expander_pins(bus, found) & ~(LIGHT_PINS | ENABLE_PINS));
}

void expander_flush(struct bus *bus)
{
	struct expander *expander = expander_of(bus);

	if (!expander->stream_size)
		return;
	expander->emit(expander, expander->stream, expander->stream_size);
	expander->stream_size = 0;
	expander->idle_since_ns = clock_now_ns();
}

static void append(struct expander *expander, pin_set high)
{
	const port_bits bits = expander_bits(&expander->bus, high) | expander->always_high;
	const unsigned state = (unsigned)bits >> expander->first_bit;

	for (size_t i = 0; i < expander->state_size; i++)
		expander->stream[expander->stream_size++] = (uint8_t)(state >> 8 * i);
	expander->clock_ns += expander->bus.step_ns;
	if (expander->stream_size == STREAM_MAX)
		expander_flush(&expander->bus);
}

int64_t expander_drive(struct bus *bus, pin_set high, int64_t not_before_ns)
{
	struct expander *expander = expander_of(bus);
	const int64_t begin_ns = not_before_ns - bus->step_ns;

	if (begin_ns - expander->clock_ns > PADDING_MAX_NS)
		expander_flush(bus);
	while (expander->stream_size && expander->clock_ns < begin_ns)
		append(expander, bus->high_pins);
	if (!expander->stream_size) {
		clock_wait_until_ns(expander->idle_since_ns + begin_ns - expander->clock_ns);
		expander->clock_ns += clock_now_ns() - expander->idle_since_ns;
	}
	append(expander, high);
	return expander->clock_ns;
}
