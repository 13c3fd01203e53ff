#include "bus/probe.h"

#include "base/printable.h"
#include "bus/backpack.h"
#include "bus/gpio_chips.h"
#include "bus/i2c.h"
#include "bus/spi.h"

#include <errno.h>

static void probe_gpio(struct bus *bus, FILE *out)
{
	const struct bus_settings *settings = bus->settings;
	struct gpio_chips chips = { 0 };
	struct gpio_line line;

	for (unsigned role = 0; role < PIN_COUNT && !bus->error; role++)
		if (settings->pins[role].wired)
			gpio_chips_locate(bus, &chips, &settings->pins[role], pin_names[role],
					  &line);
	for (size_t key = 0; key < settings->key_count && !bus->error; key++)
		gpio_chips_locate(bus, &chips, &settings->keys[key].pin, settings->keys[key].name,
				  &line);
	if (!bus->error)
		fputs("The configured lines exist and are free.\n", out);
	gpio_chips_close(&chips);
}

static void probe_pcf8574(struct bus *bus, FILE *out)
{
	struct message problem = { 0 };
	struct i2c i2c = { 0 };

	i2c_list_backpacks(bus, out);
	if (!bus->error)
		i2c_open(bus, &i2c);
	if (!bus->error && bus->settings->read && !backpack_probe(bus, &i2c, &problem))
		bus_fail(bus, EIO, "%s", problem.text);
	device_close(&i2c.device);
}

static void probe_spi(struct bus *bus, FILE *out)
{
	struct device device = { 0 };

	device_open(bus, &device, spi_how_to_enable);
	if (!bus->error)
		fprintf(out, "%s can be opened. SPI has no addresses to list.\n",
			bus->settings->device);
	device_close(&device);
}

bool bus_probe(const struct hardware_settings *settings, FILE *out)
{
	static void (*const probes[BUS_COUNT])(struct bus *, FILE *) = {
		[BUS_GPIO] = probe_gpio,
		[BUS_GPIO_8080] = probe_gpio,
		[BUS_GPIO_SERIAL] = probe_gpio,
		[BUS_SPI] = probe_spi,
		[BUS_PCF8574] = probe_pcf8574,
		[BUS_MCP23008] = i2c_list_backpacks,
		[BUS_MCP23017] = i2c_list_backpacks,
		[BUS_MCP23S17] = probe_spi,
		[BUS_74HC595] = probe_spi,
	};
	struct bus bus = { .settings = &settings->bus, .is_probing = true };
	char shown[2 * PROBLEM_SIZE];

	gpio_chips_list(out);
	if (probes[settings->bus.type])
		probes[settings->bus.type](&bus, out);
	else
		fputs("To look for a backpack, give -c a file that sets [bus] type and device.\n",
		      out);
	if (bus.error)
		fprintf(out, "Problem: %s.\n", printable(shown, sizeof(shown), bus.problem));
	return !bus.error;
}
