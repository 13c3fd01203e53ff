/* The module's pins, with every broken rule of set-up, hold, width and contention counted. */
#include "standin.h"

#include <signal.h>

#define DATA_PINS UINT64_C(0xff)

/* Before its first whole strobe, a controller's pins are whatever power-on left them at. */
static void require(const struct controller *chip, bool holds, const char *otherwise)
{
	if (!holds && chip->settled)
		violation(otherwise);
}

static void begin_strobe(struct controller *chip, uint64_t ns, bool rs, bool reading)
{
	require(chip, ns - world->control_ns >= world->setup.address_setup,
		"RS or R/W set-up time too short");
	require(chip, ns - chip->rose >= world->setup.cycle, "strobe cycle too short");
	chip->rose = ns;
	chip->reading = reading;
	if (reading)
		controller_begin_read(chip, ns, rs);
}

static void end_strobe(struct controller *chip, uint64_t ns, uint64_t was)
{
	require(chip, ns - chip->rose >= world->setup.pulse, "strobe too short");
	if (chip->reading) {
		controller_end_read(chip, ns, was & BIT(RS));
	} else {
		require(chip, ns - world->data_ns >= world->setup.data_setup,
			"data set-up or hold time too short");
		controller_latch(chip, ns, was & BIT(RS), (uint8_t)was);
	}
	chip->settled = true;
}

static void count_edge(void)
{
	if (world->faults.edges_to_live && !--world->faults.edges_to_live)
		raise(SIGKILL);
}

static void parallel(struct controller *chip, uint64_t ns, uint64_t was, uint64_t now,
		     enum pin enable)
{
	const bool intel = world->setup.bus == GPIO_8080;
	const bool strobe = intel ? ~now & (BIT(RW) | BIT(E)) : now & BIT(enable);
	const bool reading = intel ? ~now & BIT(E) : now & BIT(RW);
	const bool is_edge = strobe != chip->strobe;

	if (chip->strobe)
		require(chip, world->control_ns != ns,
			"RS or R/W changed during the strobe, or with its end");
	if (is_edge && strobe)
		begin_strobe(chip, ns, now & BIT(RS), reading);
	else if (is_edge)
		end_strobe(chip, ns, was);
	chip->strobe = strobe;
	if (strobe && reading)
		require(chip, !(world->driven & DATA_PINS),
			"host and controller both drive the data lines");
	if (is_edge)
		count_edge();
}

static void serial(uint64_t ns, uint64_t was, uint64_t now)
{
	if (now & BIT(CS)) {
		controller_deselect();
	} else if (now & ~was & BIT(SCL)) {
		if (ns - world->scl_ns < 300 || ns - world->data_ns < 100)
			violation("serial clock too fast, or data set-up too short");
		world->scl_ns = ns;
		controller_serial_bit(ns, now & BIT(SDI));
		count_edge();
	}
}

static bool idles_high(enum pin pin)
{
	const struct setup *setup = &world->setup;

	return (pin <= D7 && !setup->ws0010) || pin == CS || pin == RESET ||
	       (setup->bus == GPIO_8080 && (pin == RW || pin == E)) ||
	       (setup->bus == PCF8574 && setup->line[pin] >= 0);
}

void pins_set(uint64_t ns, uint64_t levels, uint64_t outputs)
{
	const struct setup *setup = &world->setup;
	const uint64_t was = world->meters.level;
	uint64_t now = 0;

	if (outputs & setup->keys)
		violation("a key's line is driven");
	for (enum pin pin = 0; pin < PINS; pin++) {
		const int line = setup->line[pin];
		const bool driven = line >= 0 && outputs & BIT(line);

		put_bit(&now, pin, driven ? levels & BIT(line) : idles_high(pin));
		put_bit(&world->driven, pin, driven);
	}
	if ((was ^ now) & (BIT(RS) | (setup->bus == GPIO_8080 ? 0 : BIT(RW))))
		world->control_ns = ns;
	if ((was ^ now) & (DATA_PINS | BIT(SDI)))
		world->data_ns = ns;
	world->meters.level = now;
	world->meters.host_levels = levels | ~outputs;
	if (~now & BIT(RESET))
		controller_power_on(world->chips);
	if (setup->bus == GPIO_SERIAL) {
		serial(ns, was, now);
		return;
	}
	parallel(&world->chips[0], ns, was, now, E);
	if (setup->line[E2] >= 0)
		parallel(&world->chips[1], ns, was, now, E2);
}

/* A key with no resistor to pull its line back floats, and here that reads as pressed. */
static uint64_t apply_keys(uint64_t seen, uint64_t pull_ups, uint64_t pull_downs)
{
	const uint64_t keys = world->setup.keys, active_low = world->setup.active_low_keys;
	const uint64_t pulled_back = (active_low & pull_ups) | (~active_low & pull_downs);
	const uint64_t active = world->faults.pressed | ~pulled_back;

	return (seen & ~keys) | ((active ^ active_low) & keys);
}

uint64_t pins_get(uint64_t ns, uint64_t levels, uint64_t outputs, uint64_t pull_ups,
		  uint64_t pull_downs, uint64_t asked)
{
	uint64_t seen = levels | ~outputs;

	if (world->setup.npn_light)
		seen &= ~(BIT(world->setup.line[BL]) & ~outputs);

	for (const struct controller *chip = world->chips; chip < world->chips + 2; chip++) {
		if (!chip->strobe || !chip->reading)
			continue;
		for (enum pin pin = D0; pin <= D7; pin++) {
			if (world->setup.line[pin] < 0 || !(asked & BIT(world->setup.line[pin])))
				continue;
			require(chip, ns - chip->rose >= world->setup.read_delay,
				"data read before it was valid");
			if (!(chip->out & BIT(pin)))
				seen &= ~BIT(world->setup.line[pin]);
		}
	}
	return apply_keys(seen, pull_ups, pull_downs);
}
