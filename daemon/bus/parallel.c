/* The strobes of the 6800 and 8080 interfaces, on any bus that reaches single pins. */
#include "bus/ops.h"
#include "common/clock.h"

#include <errno.h>

/* These are twice what the slowest datasheet asks, since several clones publish no figures. */
enum { PULSE_NS = 1000, CYCLE_NS = 2000 };
enum { BUSY_FLAG = 0x80, UPPER_HALF = 0xf0 };

#define BUSY_TIMEOUT_NS (20 * NS_PER_MS)
#define BUSY_NAP_NS (250 * NS_PER_US)

/* Sets RS and R/W ahead of a strobe. On an 8080 bus R/W is itself a strobe, so it stays. */
static void select_register(struct bus *bus, pin_set high, int64_t not_before_ns)
{
	const pin_set pins =
		(PIN_BIT(PIN_RS) | PIN_BIT(PIN_RW)) & ~bus->settings->type->low_strobes;

	if ((bus->high_pins ^ high) & pins)
		bus_drive(bus, (bus->high_pins & ~pins) | (high & pins), not_before_ns);
}

static void begin_strobe(struct bus *bus, pin_set strobe, pin_set data, int64_t not_before_ns)
{
	bus_drive(bus, ((bus->high_pins & ~DATA_PINS) | data) ^ strobe,
		  MAX(not_before_ns, bus->strobed_ns + CYCLE_NS));
	bus->strobed_ns = bus->changed_ns;
}

static void end_strobe(struct bus *bus, pin_set strobe)
{
	bus_drive(bus, bus->high_pins ^ strobe, bus->strobed_ns + PULSE_NS);
}

static void begin_reading(struct bus *bus)
{
	if (bus->ops->pins.listen)
		bus->ops->pins.listen(bus, true);
	select_register(bus, PIN_BIT(PIN_RW), 0);
}

static void end_reading(struct bus *bus)
{
	select_register(bus, 0, 0);
	bus_flush(bus);
	if (bus->ops->pins.listen && !bus->error)
		bus->ops->pins.listen(bus, false);
}

static pin_set read_strobe(struct bus *bus, unsigned chip, int64_t not_before_ns)
{
	const pin_set strobe = PIN_BIT(PIN_E + chip);
	pin_set seen = 0;

	begin_strobe(bus, strobe, DATA_PINS, not_before_ns);
	if (!bus->error)
		seen = bus->ops->pins.sample(bus, bus->strobed_ns + PULSE_NS);
	end_strobe(bus, strobe);
	return seen & DATA_PINS;
}

static uint8_t read_byte(struct bus *bus, unsigned chip, int64_t not_before_ns)
{
	const pin_set first = read_strobe(bus, chip, not_before_ns);

	if (bus->settings->pins[PIN_D0].wired)
		return (uint8_t)first;
	return (uint8_t)((first & UPPER_HALF) | read_strobe(bus, chip, 0) >> 4);
}

/* This works only on a bus whose drive() uses the system's clock. */
static void poll_busy_flag(struct bus *bus, unsigned chip)
{
	const int64_t give_up_ns = bus->ready_ns[chip] + BUSY_TIMEOUT_NS;
	const int64_t began_ns = clock_now_ns();

	if (began_ns > give_up_ns)
		return;
	begin_reading(bus);
	for (int64_t asked_ns = began_ns; !bus->error && read_byte(bus, chip, 0) & BUSY_FLAG;
	     asked_ns = clock_now_ns()) {
		if (asked_ns > give_up_ns)
			bus_fail(bus, ETIMEDOUT,
				 "the module on %s stays busy. Check its power and the rw and d7 "
				 "pins, or set read = no",
				 bus->settings->device);
		else if (asked_ns - began_ns > BUSY_NAP_NS)
			clock_wait_until_ns(asked_ns + BUSY_NAP_NS);
	}
	end_reading(bus);
}

/* Returns when the controllers can take this transfer, or 0 once their busy flags are clear. */
static int64_t await_chips(struct bus *bus, const struct transfer *transfer)
{
	int64_t ready_ns = 0;

	for (unsigned chip = 0; chip < CHIPS_MAX && !bus->error; chip++) {
		if (!(transfer->chips >> chip & 1))
			continue;
		if (bus->polls_busy && transfer->kind != TRANSFER_STROBE)
			poll_busy_flag(bus, chip);
		else
			ready_ns = MAX(ready_ns, bus->ready_ns[chip]);
	}
	return ready_ns;
}

static void write_strobe(struct bus *bus, unsigned chips, pin_set data, int64_t not_before_ns)
{
	const pin_set strobe = bus->settings->type->low_strobes ? PIN_BIT(PIN_RW) : chips << PIN_E;

	begin_strobe(bus, strobe, data, not_before_ns);
	end_strobe(bus, strobe);
}

size_t parallel_send(struct bus *bus, const struct transfer *transfers, size_t count)
{
	const bool four_bit = !bus->settings->pins[PIN_D0].wired;

	for (const struct transfer *next = transfers; next < transfers + count; next++) {
		const int64_t ready_ns = await_chips(bus, next);

		/* Before the first transfer the wire is idle, so a wait there needs no padding. */
		select_register(bus, transfer_is_data(next) ? PIN_BIT(PIN_RS) : 0,
				next == transfers ? ready_ns : 0);
		write_strobe(bus, next->chips, next->value, ready_ns);
		if (four_bit && next->kind != TRANSFER_STROBE)
			write_strobe(bus, next->chips, (uint8_t)(next->value << 4), 0);
		for (unsigned chip = 0; chip < CHIPS_MAX; chip++)
			if (next->chips >> chip & 1)
				bus->ready_ns[chip] = bus->changed_ns + next->busy_ns;
	}
	return count;
}

uint8_t parallel_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns)
{
	if (bus->polls_busy)
		poll_busy_flag(bus, chip);
	if (bus->error)
		return UINT8_MAX;
	begin_reading(bus);

	/* The counter moves a little after the busy flag falls, so wait out the whole time. */
	const uint8_t status = read_byte(bus, chip, bus->ready_ns[chip]);

	bus->ready_ns[chip] = bus->changed_ns + busy_ns;
	end_reading(bus);
	return status;
}
