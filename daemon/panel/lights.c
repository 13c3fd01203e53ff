#include "panel/lights.h"

#include "base/log.h"
#include "bus/device.h"
#include "bus/i2c.h"
#include "common/clock.h"
#include "config/boards.h"
#include "config/light_chips.h"

#include <errno.h>
#include <string.h>

#define RESET_NS NS_PER_MS
#define QUICK_RETRY_NS (100 * NS_PER_MS)
#define RETRY_NS (2 * NS_PER_S)

/* udev takes a moment to give a new PWM channel its permissions, so these are not reported. */
enum { QUICK_RETRIES = 5 };

static void write_registers(struct bus *bus, struct light_write write)
{
	for (uint8_t i = 0; i < write.count; i++)
		i2c_write(bus, I2C_REGISTER, (uint8_t)(write.reg + i), &write.value, 1);
}

static void set_up_chip(struct lights *lights, const struct light_chip *chip)
{
	struct bus *bus = &lights->chip;

	if (bus->error) {
		bus->error = 0;
		i2c_open(bus);
	}
	if (!lights->chip_was_reset && !bus->error) {
		write_registers(bus, chip->reset);
		/* A chip may reset before it has acknowledged. */
		bus->error = 0;
		clock_wait_until_ns(clock_now_ns() + RESET_NS);
	}
	for (const struct light_write *write = chip->setup; write->count; write++)
		write_registers(bus, *write);
}

static bool is_lit(char channel, enum light color)
{
	return color & (channel == 'r'	 ? LIGHT_RED
			: channel == 'g' ? LIGHT_GREEN
			: channel == 'b' ? LIGHT_BLUE
					 : LIGHT_WHITE);
}

static void send_levels(struct lights *lights, const struct light_chip *chip)
{
	const uint8_t level =
		(uint8_t)dimmer_pwm_level(lights->levels.brightness_percent, chip->level_max);
	uint8_t switches = 0;

	for (unsigned i = 0; chip->channels[i]; i++) {
		const bool lit = is_lit(chip->channels[i], levels_light(lights->levels));

		write_registers(&lights->chip,
				(struct light_write){ 1, (uint8_t)(chip->first_level + i),
						      lit ? level : 0 });
		if (lit && chip->switches)
			switches |= (uint8_t)(1U << 2 * i);
	}
	if (chip->switches)
		write_registers(&lights->chip, (struct light_write){ 1, chip->switches, switches });
	write_registers(&lights->chip, chip->apply);
}

static void update_chip(struct lights *lights, bool sets_up, struct message *problem)
{
	const struct bus_settings *settings = &lights->settings->bus;
	const struct bus *bus = &lights->chip;

	if (sets_up || bus->error)
		set_up_chip(lights, &light_chips[settings->light_chip]);
	send_levels(lights, &light_chips[settings->light_chip]);
	lights->chip_was_reset |= !bus->error;
	if (bus->error == ENXIO || bus->error == EREMOTEIO)
		*problem = message_format("the backlight's %s does not answer at 0x%02x on %s. "
					  "Versions of a module differ in "
					  "that chip: `glyphd --setup` finds the right board",
					  light_chip_names[settings->light_chip],
					  settings->light_address, bus->settings->device);
	else if (bus->error)
		*problem = message_format("the backlight's %s: %s",
					  light_chip_names[settings->light_chip], bus->problem);
}

void lights_init(struct lights *lights, const struct hardware_settings *settings)
{
	const bool shares_bus = settings->bus.type->link == LINK_I2C;

	lights->settings = settings;
	lights->due_ns = settings->bus.light_chip || *settings->display.dimmer ? 0 : NEVER;
	lights->chip = (struct bus){ .settings = &lights->chip_settings, .fd = -1 };
	lights->chip_settings.address = settings->bus.light_address;
	field_set_text(FIELD(lights->chip_settings.device),
		       shares_bus ? settings->bus.device : DEFAULT_I2C_DEVICE);
	dimmer_init(&lights->dimmer, settings->display.dimmer);
}

static void take_over(struct lights *lights, struct lights *old)
{
	const struct bus_settings *bus = &lights->settings->bus, *old_bus = &old->settings->bus;

	device_take_over(&lights->chip, &old->chip);
	/* A reset would make the light blink. */
	lights->chip_was_reset = old->chip_was_reset && lights->chip.fd >= 0 &&
				 bus->light_chip == old_bus->light_chip &&
				 bus->light_address == old_bus->light_address;
	dimmer_take_over(&lights->dimmer, &old->dimmer);
}

void lights_open(struct lights *lights, struct lights *old)
{
	const struct hardware_settings *settings = lights->settings;

	if (old)
		take_over(lights, old);
	problem_end(PROBLEM_LIGHT, NULL);
	if (settings->bus.light_chip)
		i2c_open(&lights->chip);
	if (*settings->display.dimmer)
		dimmer_open(&lights->dimmer, &(struct message){ 0 });
}

void lights_finish(struct lights *lights)
{
	device_close(&lights->chip);
	dimmer_close(&lights->dimmer);
}

void lights_update(struct lights *lights, struct levels levels)
{
	const struct hardware_settings *settings = lights->settings;
	const int64_t now_ns = clock_now_ns(), heal_ns = settings->display.heal_ms * NS_PER_MS;
	const bool is_due = now_ns >= lights->due_ns;
	struct message problem = { 0 };

	if (!is_due && memcmp(&levels, &lights->levels, sizeof(levels)) == 0)
		return;
	lights->levels = levels;
	if (*settings->display.dimmer)
		dimmer_set(&lights->dimmer, levels.brightness_percent, &problem);
	if (settings->bus.light_chip)
		update_chip(lights, is_due, &problem);

	lights->failures = *problem.text ? lights->failures + 1 : 0;
	if (lights->failures > QUICK_RETRIES)
		problem_begin(PROBLEM_LIGHT, LEVEL_ERROR, "%s", problem.text);
	else if (!lights->failures)
		problem_end(PROBLEM_LIGHT, "the backlight works now");

	/* A chip forgets its settings with its power, and cannot be asked. */
	if (lights->failures)
		lights->due_ns =
			now_ns + (lights->failures > QUICK_RETRIES ? RETRY_NS : QUICK_RETRY_NS);
	else if (is_due)
		lights->due_ns = settings->bus.light_chip && heal_ns ? now_ns + heal_ns : NEVER;
}
