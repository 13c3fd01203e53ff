/*
 * i2c-dev, with an expander or a controller on the bus, and a light chip. Calls take their time on
 * the wire.
 */
#include "standin.h"

#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>

enum { MESSAGE_MAX = 8192, CP2112_WRITE_MAX = 61, AIP31068_STREAM_MAX = 20 };
enum { HDCP_ADDRESS = 0x3a, EDID_ADDRESS = 0x50 };

static void pcf8574_access(uint64_t ns, bool read, uint8_t *byte)
{
	/* A pin that is set high is only pulled up, so the module or a key can pull it down. */
	if (read) {
		*byte = (uint8_t)pins_get(ns, world->port, (uint8_t)~world->port, world->port, 0,
					  UINT8_MAX);
	} else {
		world->port = *byte;
		pins_set(ns, world->port, (uint8_t)~world->port);
	}
}

/* A control byte, then one value if its top bit is set, and otherwise all the rest. */
static void controller_message(const uint8_t *bytes, size_t count)
{
	for (size_t i = 0; i < count;) {
		const uint8_t control = bytes[i++];
		const size_t end = control & 0x80 && i < count ? i + 1 : count;

		clock_bits(9, world->setup.clock_hz);
		world->pixel.selects_data = control & 0x40;
		if (control & 0x3f && i < count)
			violation("a control byte has bits that must be 0");
		if (world->setup.kind == AIP31068 && end - i > AIP31068_STREAM_MAX)
			violation("a longer stream than an AiP31068 is known to take");
		for (; i < end; i++)
			controller_serial_value(clock_bits(9, world->setup.clock_hz),
						control & 0x40, bytes[i]);
	}
}

/* A pixel OLED answers, and a US2066 with its address counter. */
static int controller_read(uint8_t *bytes, size_t count)
{
	if (world->setup.kind == AIP31068)
		violation("an AiP31068 was read, which hangs it");
	if (world->faults.refused_reads) {
		world->faults.refused_reads--;
		return fail(EREMOTEIO);
	}
	if (is_pixel_oled() && !world->setup.hides_status) {
		clock_bits(9 * (unsigned)count + 1, world->setup.clock_hz);
		pixel_read(bytes, count);
		return (int)count;
	}
	if (world->setup.kind != US2066)
		return fail(EREMOTEIO);
	memset(bytes, world->chips[0].ac, count);
	return (int)count;
}

static int light_message(bool read, const uint8_t *bytes, size_t count)
{
	struct meters *meters = &world->meters;

	clock_bits(9 * (unsigned)count + 1, world->setup.clock_hz);
	if (!count)
		return 0;
	if (read || count != 2 || bytes[0] >= LIGHT_REGISTERS) {
		violation("a light chip takes one register in each message");
		return (int)count;
	}
	meters->light_written[bytes[0]] = bytes[1];
	if (bytes[0] && bytes[0] == world->setup.light_reset)
		light_power_on();
	if (!world->setup.light_apply || bytes[0] == world->setup.light_apply)
		memcpy(meters->light_applied, meters->light_written, sizeof(meters->light_applied));
	return (int)count;
}

void light_power_on(void)
{
	memset(world->meters.light_written, -1, sizeof(world->meters.light_written));
	memset(world->meters.light_applied, -1, sizeof(world->meters.light_applied));
}

static int zeros(bool read, uint8_t *bytes, size_t count)
{
	if (read)
		memset(bytes, 0, count);
	return (int)count;
}

static int message(const struct file *file, unsigned address, bool read, uint8_t *bytes,
		   size_t count)
{
	const struct setup *setup = &world->setup;
	const bool is_monitor =
		file->hdmi_port == 1 && (address == HDCP_ADDRESS || address == EDID_ADDRESS);

	world->meters.i2c_writes += !read && count;
	if (!count && (file->hdmi_port || setup->accepts_empty))
		return 0;
	if (file->hdmi_port)
		return is_monitor ? zeros(read, bytes, count) : fail(EREMOTEIO);
	if (setup->sda_is_low)
		return zeros(read, bytes, count);
	world->meters.i2c_reads += read && address == setup->address;
	clock_bits(10, setup->clock_hz);
	if (!world->faults.unplugged && address && address == setup->light_address)
		return light_message(read, bytes, count);
	if (!world->faults.unplugged && address == setup->address && setup->bus == I2C_SERIAL) {
		if (read)
			return controller_read(bytes, count);
		controller_message(bytes, count);
		clock_bits(1, setup->clock_hz);
		return (int)count;
	}
	if (world->faults.unplugged || address != setup->address || setup->bus < PCF8574 ||
	    setup->bus > MCP23017)
		return fail(EREMOTEIO);
	for (size_t i = 0; i < count; i++) {
		const uint64_t ns = clock_bits(9, setup->clock_hz);

		if (setup->bus == PCF8574)
			pcf8574_access(ns, read, &bytes[i]);
		else if (read)
			bytes[i] = mcp_access(ns, false, 0);
		else if (i == 0)
			world->pointer = bytes[0];
		else
			mcp_access(ns, true, bytes[i]);
	}
	clock_bits(1, setup->clock_hz);
	return (int)count;
}

static bool offers(unsigned long function)
{
	return world->setup.i2c_functions & function;
}

static int smbus(const struct file *file, const struct i2c_smbus_ioctl_data *call)
{
	const unsigned address = file->address;
	uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX] = { call->command };
	uint8_t *data = call->data ? call->data->block : bytes;
	const bool read = call->read_write == I2C_SMBUS_READ;
	size_t count = 1;

	if (call->size == I2C_SMBUS_QUICK && !offers(I2C_FUNC_SMBUS_QUICK))
		return fail(EOPNOTSUPP);
	if (call->size == I2C_SMBUS_QUICK || call->size == I2C_SMBUS_BYTE)
		return message(file, address, read, read ? data : bytes,
			       call->size == I2C_SMBUS_BYTE);
	if (call->size == I2C_SMBUS_I2C_BLOCK_DATA && offers(I2C_FUNC_SMBUS_I2C_BLOCK))
		count = *data++;
	else if (call->size != I2C_SMBUS_BYTE_DATA || !offers(I2C_FUNC_SMBUS_BYTE_DATA))
		return fail(EOPNOTSUPP);
	if (count > I2C_SMBUS_BLOCK_MAX || !call->data)
		return fail(EINVAL);
	if (read)
		return message(file, address, false, bytes, 1) < 0
			       ? -1
			       : message(file, address, true, data, count);
	memcpy(&bytes[1], data, count);
	return message(file, address, false, bytes, 1 + count);
}

static int combined(const struct file *file, const struct i2c_rdwr_ioctl_data *batch)
{
	if (!offers(I2C_FUNC_I2C))
		return fail(EOPNOTSUPP);
	if (batch->nmsgs > I2C_RDWR_IOCTL_MAX_MSGS)
		return fail(EINVAL);
	for (size_t i = 0; i < batch->nmsgs; i++) {
		const struct i2c_msg *next = &batch->msgs[i];

		/* As on the Raspberry Pi's adapter, only the last message can be a read. */
		if (next->flags & I2C_M_RD && i + 1 != batch->nmsgs)
			return fail(EOPNOTSUPP);
		if (message(file, next->addr, next->flags & I2C_M_RD, next->buf, next->len) < 0)
			return -1;
	}
	return (int)batch->nmsgs;
}

int i2c_ioctl(struct file *file, unsigned request, void *argument)
{
	switch (request) {
	case I2C_SLAVE:
	case I2C_SLAVE_FORCE:
		if (request == I2C_SLAVE && world->faults.address_claimed &&
		    (uintptr_t)argument == world->setup.address)
			return fail(EBUSY);
		file->address = (unsigned)(uintptr_t)argument;
		return 0;
	case I2C_TIMEOUT:
	case I2C_RETRIES:
		return 0;
	case I2C_FUNCS:
		*(unsigned long *)argument = world->setup.i2c_functions;
		return 0;
	case I2C_SMBUS:
		return smbus(file, argument) < 0 ? -1 : 0;
	case I2C_RDWR:
		return combined(file, argument);
	default:
		return fail(ENOTTY);
	}
}

int i2c_stream(const struct file *file, bool read, uint8_t *bytes, size_t count)
{
	if (!offers(I2C_FUNC_I2C))
		return fail(EOPNOTSUPP);
	if (world->setup.i2c_write_max && count > world->setup.i2c_write_max)
		return fail((int)world->setup.i2c_write_error);
	/* Its driver keeps the length in one byte, and reports the whole write as done. */
	if (world->setup.cp2112 && (uint8_t)count > CP2112_WRITE_MAX)
		return fail(EINVAL);
	if (world->setup.cp2112)
		return message(file, file->address, read, bytes, (uint8_t)count) < 0 ? -1
										     : (int)count;
	return message(file, file->address, read, bytes, count < MESSAGE_MAX ? count : MESSAGE_MAX);
}
