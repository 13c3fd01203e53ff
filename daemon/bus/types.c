/* The table of every type of bus, with the pins and settings that each takes. */
#include "bus/bus.h"

#define PARALLEL ((DATA_PINS & ~LOW_DATA_PINS) | PIN_BIT(PIN_RS) | PIN_BIT(PIN_E))
#define NARROW_PORT (PARALLEL | PIN_BIT(PIN_RW) | PIN_BIT(PIN_E2) | LIGHT_PINS)
#define WIDE_PORT (NARROW_PORT | LOW_DATA_PINS)
#define THREE_WIRES (PIN_BIT(PIN_CS) | PIN_BIT(PIN_SCL) | PIN_BIT(PIN_SDI))
#define SIDE_LINES (LIGHT_PINS | PIN_BIT(PIN_RESET))

enum { I2C_TOP_HZ = 3400000, SPI_TOP_HZ = 10000000, TOP_BAUD = 115200 };

extern const struct bus_ops gpio_ops, three_wire_ops, direct_spi_ops, pcf8574_ops, mcp_ops,
	hc595_ops, direct_i2c_ops, serial_port_ops, ezio_ops, lcdserializer_ops, lcd2usb_ops;

/* The virtual bus takes everything and does nothing. */
static const struct bus_ops virtual_ops = { .size = sizeof(struct bus) };

/* clang-format off */
const struct bus_type bus_types[] = {
	[BUS_VIRTUAL] = { .name = "virtual", .ops = &virtual_ops },
	[BUS_GPIO] = { .name = "gpio", .ops = &gpio_ops,
		.link = LINK_GPIO, .interface = INTERFACE_6800,
		.needed = PARALLEL, .allowed = WIDE_PORT, .has_inputs = true },
	[BUS_GPIO_8080] = { .name = "gpio-8080", .ops = &gpio_ops,
		.link = LINK_GPIO, .interface = INTERFACE_8080,
		.needed = PARALLEL | PIN_BIT(PIN_RW), .allowed = WIDE_PORT & ~PIN_BIT(PIN_E2),
		.low_strobes = PIN_BIT(PIN_RW) | PIN_BIT(PIN_E), .has_inputs = true },
	[BUS_GPIO_SERIAL] = { .name = "gpio-serial", .ops = &three_wire_ops,
		.link = LINK_GPIO, .interface = INTERFACE_THREE_WIRE,
		.needed = THREE_WIRES, .allowed = THREE_WIRES | LIGHT_PINS, .has_inputs = true },
	[BUS_SPI] = { .name = "spi", .ops = &direct_spi_ops, .is_direct = true,
		.link = LINK_SPI, .interface = INTERFACE_SPI, .top_speed_hz = SPI_TOP_HZ,
		.allowed = SIDE_LINES | PIN_BIT(PIN_DC), .has_inputs = true },
	[BUS_PCF8574] = { .name = "pcf8574", .other_name = "pcf8574a", .ops = &pcf8574_ops,
		.link = LINK_I2C, .interface = INTERFACE_6800, .top_speed_hz = I2C_TOP_HZ,
		.needed = PARALLEL, .allowed = NARROW_PORT, .bits = 8, .has_inputs = true,
		.usual_board = "ywrobot", .defaults.address = 0x27 },
	[BUS_MCP23008] = { .name = "mcp23008", .ops = &mcp_ops,
		.link = LINK_I2C, .interface = INTERFACE_6800, .top_speed_hz = I2C_TOP_HZ,
		.needed = PARALLEL, .allowed = NARROW_PORT, .bits = 8, .has_inputs = true,
		.usual_board = "adafruit-i2c", .defaults.address = 0x20 },
	[BUS_MCP23017] = { .name = "mcp23017", .ops = &mcp_ops,
		.link = LINK_I2C, .interface = INTERFACE_6800, .top_speed_hz = I2C_TOP_HZ,
		.needed = PARALLEL, .allowed = WIDE_PORT, .bits = 16, .has_inputs = true,
		.usual_board = "piplate", .defaults.address = 0x20 },
	[BUS_MCP23S17] = { .name = "mcp23s17", .ops = &mcp_ops,
		.link = LINK_SPI, .interface = INTERFACE_6800, .top_speed_hz = SPI_TOP_HZ,
		.needed = PARALLEL, .allowed = WIDE_PORT, .bits = 16, .has_inputs = true,
		.usual_board = "pifacecad", .has_address_pins = true },
	[BUS_74HC595] = { .name = "74hc595", .ops = &hc595_ops, .usual_board = "adafruit-spi",
		.link = LINK_SPI, .interface = INTERFACE_6800, .top_speed_hz = 20000000,
		.needed = PARALLEL, .allowed = NARROW_PORT, .bits = 8 },
	[BUS_I2C] = { .name = "i2c", .ops = &direct_i2c_ops, .is_direct = true,
		.link = LINK_I2C, .interface = INTERFACE_I2C, .top_speed_hz = I2C_TOP_HZ,
		.allowed = SIDE_LINES, .has_inputs = true,
		.adapter_advice = ". For a backpack, use type = pcf8574, mcp23008 or mcp23017" },
	[BUS_SERIAL] = { .name = "serial", .ops = &serial_port_ops, .is_direct = true,
		.link = LINK_SERIAL, .interface = INTERFACE_UART, .top_speed_hz = TOP_BAUD,
		.has_inputs = true, .adapter_advice =
		". For an HD44780 behind a serial adapter, use type = lcdserializer or ezio" },
	/* An EZIO's keys cannot be polled during a write, so its text is repaired less often. */
	[BUS_EZIO] = { .name = "ezio", .ops = &ezio_ops, .has_inputs = true,
		.link = LINK_SERIAL, .interface = INTERFACE_6800, .top_speed_hz = TOP_BAUD,
		.keys = { .first = 1, .names = { "Enter", "Up", "Down", "Escape" } },
		.defaults = { .cols = 16, .rows = 2, .speed_hz = 2400, .pause_ms = 40,
			      .heal_ms = 30000 } },
	[BUS_LCDSERIALIZER] = { .name = "lcdserializer", .ops = &lcdserializer_ops,
		.link = LINK_SERIAL, .interface = INTERFACE_6800, .top_speed_hz = TOP_BAUD,
		.defaults.speed_hz = 9600 },
	[BUS_LCD2USB] = { .name = "lcd2usb", .ops = &lcd2usb_ops, .has_second_enable = true,
		.link = LINK_USB, .interface = INTERFACE_6800, .has_levels = true,
		.has_inputs = true, .keys = { .first = 1, .names = { "Left", "Right" } },
		.defaults = { .contrast = 80, .batches = true } },
	{ 0 },
};
/* clang-format on */
