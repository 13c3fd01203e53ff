// SPDX-License-Identifier: MIT OR GPL-2.0
/*
 * A board for the kernel's own gpiolib, i2c-dev and spidev to drive: a GPIO chip, a full and an
 * SMBus-only I2C adapter, and an SPI controller. What reaches their wires goes into the trace, as
 * do the levels of a PWM channel, an LED and a backlight. It also has input devices.
 */
#include <linux/backlight.h>
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/irq.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

enum { LINES = 32, GPIO_BASE = 100, FULL_BUS = 7, SMBUS_BUS = 8 };

static unsigned long driven, pulled_low;

static void set_lines(struct gpio_chip *chip, unsigned long *mask, unsigned long *bits)
{
	driven = (driven & ~*mask) | (*bits & *mask);
	trace_printk("wire gpio %lx\n", driven);
}

static void set_line(struct gpio_chip *chip, unsigned offset, int value)
{
	unsigned long mask = BIT(offset), bits = value ? mask : 0;

	set_lines(chip, &mask, &bits);
}

static int make_output(struct gpio_chip *chip, unsigned offset, int value)
{
	set_line(chip, offset, value);
	return 0;
}

static int make_input(struct gpio_chip *chip, unsigned offset)
{
	return 0;
}

static int get_line(struct gpio_chip *chip, unsigned offset)
{
	return !test_bit(offset, &pulled_low);
}

static void ignore_mask(struct irq_data *data)
{
}

static int accept_trigger(struct irq_data *data, unsigned type)
{
	return 0;
}

static const struct irq_chip edges = {
	.name = "board",
	.irq_mask = ignore_mask,
	.irq_unmask = ignore_mask,
	.irq_set_type = accept_trigger,
	.flags = IRQCHIP_IMMUTABLE,
};

static const char *const line_names[LINES] = { [7] = "LCD_RS", [8] = "LCD_E" };

static struct gpio_chip header = {
	.label = "pinctrl-bcm2711",
	.base = GPIO_BASE,
	.ngpio = LINES,
	.names = line_names,
	.direction_input = make_input,
	.direction_output = make_output,
	.get = get_line,
	.set = set_line,
	.set_multiple = set_lines,
	.irq = { .chip = (struct irq_chip *)&edges, .handler = handle_simple_irq },
};

/* Writing a line's number to this parameter presses or releases a button on it. */
static int toggle_button(const char *text, const struct kernel_param *parameter)
{
	unsigned offset;

	if (kstrtouint(text, 10, &offset) || offset >= LINES)
		return -EINVAL;
	change_bit(offset, &pulled_low);
	return generic_handle_domain_irq_safe(header.irq.domain, offset);
}

static const struct kernel_param_ops button_ops = { .set = toggle_button };
module_param_cb(button, &button_ops, NULL, 0200);

/* Just enough of an MCP expander that its set-up can be read back. Its inputs are all high. */
enum {
	MCP_ADDRESS = 0x20,
	PCF_ADDRESS = 0x27,
	LCD_ADDRESS = 0x3e,
	MCP_SPI_WRITE = 0x40,
	MCP_SPI_READ = 0x41
};
enum { BANKED_IOCON = 0x05, PAIRED_IOCON = 0x0a, BANK = 0x80, GPIO_OF_BANK = 0x09 };

static u8 registers[256], pointer, pcf_port = 0xff;

/* A PCF8574 reads back what was written, but its backlight's transistor drags this pin low. */
enum { PCF_LIGHT = 0x08 };

static void write_registers(const u8 *bytes, unsigned count)
{
	const u8 value = bytes[count - 1];
	const bool sets_bank =
		bytes[0] == PAIRED_IOCON && (value & BANK) && !registers[BANKED_IOCON];

	pointer = bytes[0];
	if (count > 1)
		registers[sets_bank ? BANKED_IOCON : pointer] = value;
}

static u8 read_register(u8 address)
{
	return (address & 0x0f) == GPIO_OF_BANK ? 0xff : registers[address];
}

static int move_i2c(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	for (struct i2c_msg *message = messages; message < messages + count; message++) {
		const bool is_mcp = message->addr == MCP_ADDRESS;

		if (!is_mcp && message->addr != PCF_ADDRESS && message->addr != LCD_ADDRESS)
			return -ENXIO;
		if (message->flags & I2C_M_RD) {
			memset(message->buf,
			       is_mcp ? read_register(pointer) : pcf_port & ~PCF_LIGHT,
			       message->len);
			continue;
		}
		if (is_mcp && message->len)
			write_registers(message->buf, message->len);
		if (message->addr == PCF_ADDRESS && message->len)
			pcf_port = message->buf[message->len - 1];
		for (unsigned i = 0; i < message->len; i++)
			trace_printk("wire byte %x\n", message->buf[i]);
		trace_printk("wire end %x\n", message->addr);
	}
	return count;
}

static int move_smbus(struct i2c_adapter *adapter, u16 address, unsigned short flags,
		      char direction, u8 command, int kind, union i2c_smbus_data *data)
{
	u8 bytes[1 + I2C_SMBUS_BLOCK_MAX] = { command };
	struct i2c_msg message = { .addr = address, .buf = bytes, .len = 1 };

	if (kind != I2C_SMBUS_BYTE && kind != I2C_SMBUS_BYTE_DATA &&
	    kind != I2C_SMBUS_I2C_BLOCK_DATA)
		return -EOPNOTSUPP;
	if (direction == I2C_SMBUS_READ) {
		pointer = command;
		message.flags = I2C_M_RD;
		message.buf = &data->byte;
	} else if (kind == I2C_SMBUS_BYTE_DATA) {
		bytes[message.len++] = data->byte;
	} else if (kind == I2C_SMBUS_I2C_BLOCK_DATA) {
		memcpy(bytes + 1, data->block + 1, data->block[0]);
		message.len += data->block[0];
	}
	return min(move_i2c(adapter, &message, 1), 0);
}

static u32 abilities(struct i2c_adapter *adapter)
{
	if (adapter->nr == FULL_BUS)
		return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
	return I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK;
}

static const struct i2c_algorithm full = { .master_xfer = move_i2c, .functionality = abilities };
static const struct i2c_algorithm smbus = { .smbus_xfer = move_smbus, .functionality = abilities };
static struct i2c_adapter adapters[] = {
	{ .name = "full", .nr = FULL_BUS, .algo = &full },
	{ .name = "smbus", .nr = SMBUS_BUS, .algo = &smbus },
};

static int move_spi(struct spi_controller *controller, struct spi_device *device,
		    struct spi_transfer *transfer)
{
	const u8 *sent = transfer->tx_buf;

	for (unsigned i = 0; i < transfer->len; i++)
		trace_printk("wire byte %x\n", sent[i]);
	if (transfer->len < 3)
		return 0;
	if (sent[0] == MCP_SPI_WRITE)
		write_registers(sent + 1, transfer->len - 1);
	if (sent[0] == MCP_SPI_READ && transfer->rx_buf)
		memset(transfer->rx_buf, read_register(sent[1]), transfer->len);
	return 0;
}

static void select_spi(struct spi_device *device, bool high)
{
	if (high)
		trace_printk("wire end %lx\n", device->mode & SPI_MODE_X_MASK);
}

/* Like a Raspberry Pi's, it has only 8-bit words. */
static int add_spi(struct device *parent)
{
	struct spi_board_info module = { .modalias = "dh2228fv", .max_speed_hz = 10000000 };
	struct spi_controller *controller = spi_alloc_master(parent, 0);

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->num_chipselect = 1;
	controller->flags = SPI_CONTROLLER_MUST_TX;
	controller->mode_bits = SPI_CPOL | SPI_CPHA;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->transfer_one = move_spi;
	controller->set_cs = select_spi;
	if (spi_register_controller(controller) || !spi_new_device(controller, &module))
		return -ENODEV;
	return 0;
}

static int apply_pwm(struct pwm_chip *chip, struct pwm_device *channel,
		     const struct pwm_state *state)
{
	trace_printk("wire pwm %llu %llu %d\n", state->period, state->duty_cycle, state->enabled);
	return 0;
}

static void set_led(struct led_classdev *led, enum led_brightness level)
{
	trace_printk("wire led %d\n", level);
}

static int set_backlight(struct backlight_device *backlight)
{
	trace_printk("wire backlight %d\n", backlight_get_brightness(backlight));
	return 0;
}

static int add_lights(struct device *parent)
{
	static const struct pwm_ops pwm_ops = { .apply = apply_pwm, .owner = THIS_MODULE };
	static struct pwm_chip pwm = { .ops = &pwm_ops, .npwm = 2 };
	static struct led_classdev led = { .name = "lcd",
					   .max_brightness = 200,
					   .brightness_set = set_led };
	static const struct backlight_ops backlight_ops = { .update_status = set_backlight };
	static const struct backlight_properties dark = { .type = BACKLIGHT_RAW,
							  .max_brightness = 10,
							  .power = FB_BLANK_POWERDOWN };

	pwm.dev = parent;
	if (pwmchip_add(&pwm) || led_classdev_register(parent, &led))
		return -ENODEV;
	return PTR_ERR_OR_ZERO(
		backlight_device_register("lcd", parent, NULL, &backlight_ops, &dark));
}

/* As the overlays gpio-key and rotary-encoder make them; the last without relative_axis. */
static struct {
	const char *name;
	unsigned type, code;
	struct input_dev *device;
} inputs[] = { { "button@11", EV_KEY, KEY_OK },
	       { "rotary@5", EV_REL, REL_X },
	       { "rotary@6", EV_ABS, ABS_X } };

static int plug_in(unsigned index)
{
	struct input_dev *device = inputs[index].device = input_allocate_device();

	if (!device)
		return -ENOMEM;
	device->name = inputs[index].name;
	input_set_capability(device, inputs[index].type, inputs[index].code);
	if (inputs[index].type == EV_ABS)
		input_set_abs_params(device, ABS_X, 0, 24, 0, 0);
	return input_register_device(device);
}

/* "N plug" plugs input device N in or out, and "N VALUE" makes it report that value. */
static int use_input(const char *text, const struct kernel_param *parameter)
{
	unsigned index = ARRAY_SIZE(inputs);
	int value;
	const bool reports = sscanf(text, "%u %d", &index, &value) == 2;

	if (index >= ARRAY_SIZE(inputs))
		return -EINVAL;
	if (!inputs[index].device)
		return reports ? -ENODEV : plug_in(index);
	if (reports) {
		input_event(inputs[index].device, inputs[index].type, inputs[index].code, value);
		input_sync(inputs[index].device);
	} else {
		input_unregister_device(inputs[index].device);
		inputs[index].device = NULL;
	}
	return 0;
}

static const struct kernel_param_ops input_ops = { .set = use_input };
module_param_cb(input, &input_ops, NULL, 0200);

/* The machine is thrown away afterwards, so nothing is ever undone. */
static int __init board_init(void)
{
	struct platform_device *board = platform_device_register_simple("board", 0, NULL, 0);

	if (IS_ERR(board))
		return PTR_ERR(board);
	header.parent = &board->dev;
	if (gpiochip_add_data(&header, NULL) || i2c_add_numbered_adapter(&adapters[0]) ||
	    i2c_add_numbered_adapter(&adapters[1]) || add_lights(&board->dev) || plug_in(0) ||
	    plug_in(1) || plug_in(2))
		return -ENODEV;
	return add_spi(&board->dev);
}

module_init(board_init);
MODULE_LICENSE("Dual MIT/GPL");
