/* Checks the configured device for glyphd --probe, in the way that its kind of link allows. */
#include "bus/probe.h"

#include "bus/bus.h"
#include "bus/gpio.h"
#include "bus/pcf8574.h"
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

static void probe_i2c(struct bus *bus, FILE *out)
{
	struct message problem = { 0 };

	bus->i2c.is_to_controller = bus->settings->type->is_direct;
	i2c_list_displays(bus, out, (bool[I2C_ADDRESS_COUNT]){ 0 });
	if (bus->error || bus->settings->type != &bus_types[BUS_PCF8574] || !bus->settings->read ||
	    bus->settings->address == I2C_UNREADABLE_ADDRESS)
		return;
	i2c_open(bus);
	if (!bus->error && !backpack_probe_wiring(bus, &problem))
		bus_fail(bus, EIO, "%s", problem.text);
}

static void probe_spi(struct bus *bus, FILE *out)
{
	device_open(bus, bus->settings->device, spi_how_to_enable);
	if (!bus->error)
		fprintf(out, "%s can be opened. SPI has no addresses to list.\n",
			bus->settings->device);
}

static void probe_port(struct bus *bus, FILE *out)
{
	struct bus *port = bus_create(bus->settings);

	if (port)
		bus_open(port);
	if (!port || port->error)
		bus_fail(bus, EIO, "%s", port ? port->problem : "out of memory");
	else
		fputs("The configured device can be opened, and is free. Nothing was sent to it.\n",
		      out);
	bus_destroy(port);
}

bool bus_probe(const struct bus_settings *settings, FILE *out)
{
	static void (*const probes[])(struct bus *, FILE *) = {
		[LINK_GPIO] = probe_gpio,   [LINK_I2C] = probe_i2c,  [LINK_SPI] = probe_spi,
		[LINK_SERIAL] = probe_port, [LINK_USB] = probe_port,
	};
	const enum link link = settings->type->link;
	struct bus bus = { .settings = settings, .fd = -1, .is_probing = true };
	char shown[2 * PROBLEM_SIZE];

	gpio_chips_list(out);
	if (probes[link])
		probes[link](&bus, out);
	else
		fputs("To look for a display on I2C or USB, run glyphd --setup.\n", out);
	if (bus.error)
		fprintf(out, "Problem: %s.\n", printable(shown, sizeof(shown), bus.problem));
	device_close(&bus);
	return !bus.error;
}
