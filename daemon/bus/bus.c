#include "bus/bus.h"

#include "base/problem.h"
#include "bus/device.h"
#include "bus/parallel.h"
#include "common/clock.h"

#define KEY_POLL_NS (20 * NS_PER_MS)

/* Each is in the file of its name. */
extern const struct bus_ops gpio_ops, gpio_serial_ops, spi_serial_ops, pcf8574_ops, mcp_ops,
	hc595_ops, i2c_serial_ops, serial_port_ops, ezio_ops, lcdserializer_ops, lcd2usb_ops;

/* The virtual bus takes everything and does nothing. */
static const struct bus_ops virtual_ops = { .size = sizeof(struct bus) };

static const struct bus_ops *const ops_by_type[BUS_COUNT] = {
	[BUS_VIRTUAL] = &virtual_ops, [BUS_GPIO] = &gpio_ops,
	[BUS_GPIO_8080] = &gpio_ops,  [BUS_GPIO_SERIAL] = &gpio_serial_ops,
	[BUS_SPI] = &spi_serial_ops,  [BUS_PCF8574] = &pcf8574_ops,
	[BUS_MCP23008] = &mcp_ops,    [BUS_MCP23017] = &mcp_ops,
	[BUS_MCP23S17] = &mcp_ops,    [BUS_74HC595] = &hc595_ops,
	[BUS_I2C] = &i2c_serial_ops,  [BUS_SERIAL] = &serial_port_ops,
	[BUS_EZIO] = &ezio_ops,	      [BUS_LCDSERIALIZER] = &lcdserializer_ops,
	[BUS_LCD2USB] = &lcd2usb_ops,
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
	enum light available = LIGHT_OFF;
	pin_set levels = 0;

	for (size_t i = 0; i < COUNT_OF(lamps); i++)
		if (bus->settings->pins[lamps[i].role].wired)
			available |= lamps[i].lit_by;
	/* A light that lacks the colour shows all that it has, so that it does not go out. */
	if (light != LIGHT_OFF && !(light & available))
		light = LIGHT_WHITE;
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

	return light_levels(bus, light) | PIN_BIT(PIN_CS) | PIN_BIT(PIN_SCL) | PIN_BIT(PIN_RESET) |
	       (bus->settings->type == BUS_GPIO_8080 ? active_low_strobes : 0);
}

struct bus *bus_create(const struct bus_settings *settings)
{
	const struct bus_ops *ops = ops_by_type[settings->type];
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
	bus->turn_steps = ops->send == parallel_send ? 2 : 0;
	bus->levels = idle_levels(bus, LIGHT_OFF);
	return bus;
}

void bus_destroy(struct bus *bus)
{
	if (bus && bus->ops->close)
		bus->ops->close(bus);
	if (bus)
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
	bus->levels = idle_levels(bus, light);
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
	if (bus->ops->send)
		bus->ops->send(bus, transfers, count);
	bus_flush(bus);
	if (!bus->error)
		bus->transfers += count;
}

void bus_set_levels(struct bus *bus, struct levels levels)
{
	const pin_set pins = (bus->levels & ~LIGHT_PINS) | light_levels(bus, levels_light(levels));

	if (!bus->error && bus->ops->set_levels)
		bus->ops->set_levels(bus, levels);
	if (pins == bus->levels || !bus->ops->drive)
		return;
	bus_drive(bus, pins, 0);
	bus_flush(bus);
}

uint8_t bus_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns)
{
	if (bus->error || !bus->ops->sample)
		return UINT8_MAX;
	return parallel_read_status(bus, chip, busy_ns);
}

int bus_read_controller(struct bus *bus)
{
	return !bus->error && bus->ops->read_controller ? bus->ops->read_controller(bus) : -1;
}

void bus_trust_reads(struct bus *bus)
{
	bus->polls_busy = bus->ops->reads_quickly;
}

void bus_diagnose(struct bus *bus)
{
	if (bus->ops->diagnose)
		bus->ops->diagnose(bus);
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
	return bus->ops->is_four_bit ||
	       (bus->ops->send == parallel_send && !bus->settings->pins[PIN_D0].wired);
}

uint32_t bus_byte_cost_ns(const struct bus *bus, enum transfer_kind kind, uint32_t busy_ns)
{
	return (bus->byte_steps + MAX(1, howmany(busy_ns, bus->step_ns))) * bus->step_ns +
	       (kind == TRANSFER_DATA ? 0 : bus->command_ns);
}

uint32_t bus_turn_cost_ns(const struct bus *bus, uint32_t busy_ns)
{
	/* Those steps are free while the controller is busy anyway. */
	return busy_ns <= bus->step_ns ? bus->turn_steps * bus->step_ns : 0;
}
