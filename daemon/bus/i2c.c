/* Reads and writes through i2c-dev, and looks for the addresses of displays. */
#include "bus/i2c.h"

#include "common/clock.h"
#include "common/file.h"

#include <endian.h>
#include <errno.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <unistd.h>

/*
 * An unknown clock is assumed to be fast. Padding that is meant for a fast bus only wastes time on
 * a slow bus, but padding for a slow bus loses bytes on a fast bus.
 */
enum { ASSUMED_HZ = 400000, CLOCKS_PER_BYTE = 9, WRITE_MIN = 2 };

/* This much fits one USB packet. A CP2112 cuts some longer writes short, and reports success. */
enum { USB_WRITE_MAX = 60 };

/* No chip may have the reserved address. A monitor answers at HDCP's, for its copy protection. */
enum { RESERVED_ADDRESS = 0x7f, HDCP_ADDRESS = 0x3a };

const char i2c_how_to_enable[] = "Enable I2C (on a Raspberry Pi, `sudo raspi-config nonint do_i2c "
				 "0`, or dtparam=i2c_arm=on in config.txt) and load i2c-dev (`sudo "
				 "modprobe i2c-dev`); `ls /dev/i2c-*` lists the buses";

/* Returns the path of an adapter's folder in sysfs, followed by the suffix. */
static struct message sysfs_path(const char *device, const char *suffix)
{
	char real[PATH_MAX];

	if (!realpath(device, real))
		return (struct message){ "" };
	return message_format("/sys/bus/i2c/devices/%s%s", basename(real), suffix);
}

static bool is_on_usb(const char *device)
{
	char real[PATH_MAX];

	return realpath(sysfs_path(device, "").text, real) && strstr(real, "/usb");
}

static uint32_t device_tree_hz(const char *device)
{
	uint32_t big_endian = 0;
	size_t size;
	char *bytes = file_read(sysfs_path(device, "/of_node/clock-frequency").text,
				sizeof(big_endian), &size);

	if (bytes && size == sizeof(big_endian))
		memcpy(&big_endian, bytes, size);
	free(bytes);
	return be32toh(big_endian);
}

static struct message address_advice(const struct bus *bus)
{
	const unsigned address = bus->settings->address;
	struct message advice = { 0 };

	if (bus->settings->address_was_decimal)
		message_add(&advice, "If i2cdetect shows %u, write it as 0x%u. ", address, address);
	message_add(&advice, "Check the power, SDA and SCL; %s",
		    bus->is_probing ? "if another address is listed above, use that one"
				    : "`glyphd --probe` lists the addresses that answer");
	if (bus->i2c.is_to_controller)
		message_add(
			&advice,
			". A chip-on-glass module can be too weak for a Raspberry Pi's pull-ups: "
			"use dtoverlay=i2c-gpio on other pins, or a bus repeater");
	return advice;
}

static void fail(struct bus *bus, int error)
{
	const struct bus_settings *settings = bus->settings;

	if (error == ENXIO || error == EREMOTEIO)
		bus_fail(bus, error, "nothing answers at address 0x%02x on %s. %s",
			 settings->address, settings->device, address_advice(bus).text);
	else if (error == EBUSY)
		bus_fail(bus, error,
			 "a kernel driver holds address 0x%02x on %s. Unbind it, or remove the "
			 "overlay that loads it",
			 settings->address, settings->device);
	else
		bus_fail(bus, error,
			 "cannot reach address 0x%02x on %s: %s. Check the adapter, the wires and "
			 "the pull-up resistors",
			 settings->address, settings->device, strerror(error));
}

static void open_adapter(struct bus *bus)
{
	device_open(bus, bus->settings->device, i2c_how_to_enable);
	if (bus->error || device_control(bus, I2C_FUNCS, (uintptr_t)&bus->i2c.functions) == 0)
		return;
	if (errno == ENOTTY)
		bus_fail(bus, errno, "%s is not an I2C adapter. Check [bus] device",
			 bus->settings->device);
	else
		fail(bus, errno);
}

uint32_t i2c_byte_ns(const struct bus_settings *settings, uint32_t assumed_hz)
{
	uint32_t hz = settings->speed_hz;

	if (!hz)
		hz = device_tree_hz(settings->device);
	return (uint32_t)(CLOCKS_PER_BYTE * NS_PER_S / MAX(hz ? hz : assumed_hz, 1000));
}

void i2c_open(struct bus *bus)
{
	bus->step_ns = i2c_byte_ns(bus->settings, ASSUMED_HZ);
	bus->i2c.write_max = is_on_usb(bus->settings->device) ? USB_WRITE_MAX : I2C_WRITE_MAX;
	open_adapter(bus);
	if (!bus->error && device_control(bus, I2C_SLAVE, bus->settings->address))
		fail(bus, errno);
}

static int smbus(struct bus *bus, uint8_t direction, uint32_t protocol, uint8_t command,
		 union i2c_smbus_data *data)
{
	struct i2c_smbus_ioctl_data call = {
		.read_write = direction, .command = command, .size = protocol, .data = data
	};

	return device_control(bus, I2C_SMBUS, (uintptr_t)&call);
}

/*
 * write_smbus() and write_plain() send one message, which holds the byte `first` and then as many
 * of the other bytes as fit. They return how many of those were sent.
 */
static size_t write_smbus(struct bus *bus, uint8_t first, const uint8_t *bytes, size_t count)
{
	union i2c_smbus_data data = { 0 };
	uint32_t protocol = I2C_SMBUS_BYTE;

	if (count && bus->i2c.functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) {
		protocol = I2C_SMBUS_I2C_BLOCK_DATA;
		count = MIN(count, I2C_SMBUS_BLOCK_MAX);
		data.block[0] = (uint8_t)count;
		memcpy(&data.block[1], bytes, count);
	} else if (count && bus->i2c.functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA) {
		protocol = I2C_SMBUS_BYTE_DATA;
		count = 1;
		data.byte = bytes[0];
	} else {
		count = 0;
	}
	if (smbus(bus, I2C_SMBUS_WRITE, protocol, first, &data) < 0)
		fail(bus, errno);
	return count;
}

static size_t write_plain(struct bus *bus, uint8_t first, const uint8_t *bytes, size_t count)
{
	uint8_t message[1 + I2C_WRITE_MAX];
	ssize_t written;

	message[0] = first;
	for (;; bus->i2c.write_max = MAX(WRITE_MIN, (1 + count) / 2)) {
		count = MIN(count, bus->i2c.write_max - 1);
		memcpy(&message[1], bytes, count);
		bus->device_calls++;
		written = write(bus->fd, message, 1 + count);
		/* The kernel refuses a message that is too long for the adapter, sending none. */
		if (written >= 0 || (errno != EOPNOTSUPP && errno != EINVAL) ||
		    1 + count <= WRITE_MIN)
			break;
	}
	if (written != (ssize_t)(1 + count))
		fail(bus, written < 0 ? errno : EIO);
	return count;
}

/*
 * Sends one message in the way that the adapter supports. It is an error if only `first` fits,
 * unless the target is a port.
 */
static size_t write_some(struct bus *bus, enum i2c_target target, uint8_t first,
			 const uint8_t *bytes, size_t count)
{
	const size_t sent = bus->i2c.functions & I2C_FUNC_I2C
				    ? write_plain(bus, first, bytes, count)
				    : write_smbus(bus, first, bytes, count);

	if (!sent && target != I2C_PORT)
		fail(bus, EOPNOTSUPP);
	return sent;
}

void i2c_write(struct bus *bus, enum i2c_target target, uint8_t reg, const uint8_t *bytes,
	       size_t count)
{
	for (size_t done = 0; done < count && !bus->error;) {
		uint8_t first = reg;

		if (target == I2C_PORT)
			first = bytes[done++];
		else if (target == I2C_REGISTER_PAIR)
			first = (uint8_t)(reg + done % 2);
		done += write_some(bus, target, first, &bytes[done], count - done);
	}
}

size_t i2c_write_message(struct bus *bus, const uint8_t *bytes, size_t count)
{
	return 1 + write_some(bus, I2C_REGISTER, bytes[0], &bytes[1], count - 1);
}

/* The kernel builds these SMBus reads from plain messages where the adapter has only those. */
uint8_t i2c_read(struct bus *bus, enum i2c_target target, uint8_t reg)
{
	const uint32_t protocol = target == I2C_PORT ? I2C_SMBUS_BYTE : I2C_SMBUS_BYTE_DATA;
	union i2c_smbus_data data = { 0 };

	if (!bus->error && smbus(bus, I2C_SMBUS_READ, protocol, reg, &data) < 0)
		fail(bus, errno);
	return data.byte;
}

uint8_t i2c_read_after_dummy(struct bus *bus, uint8_t reg)
{
	union i2c_smbus_data data = { .block = { 2 } };

	if (!(bus->i2c.functions & I2C_FUNC_SMBUS_READ_I2C_BLOCK)) {
		i2c_read(bus, I2C_REGISTER, reg);
		return i2c_read(bus, I2C_REGISTER, reg);
	}
	if (!bus->error && smbus(bus, I2C_SMBUS_READ, I2C_SMBUS_I2C_BLOCK_DATA, reg, &data) < 0)
		fail(bus, errno);
	return data.block[2];
}

/* Sends a message that is empty or has one byte. Returns 0 if a chip answers, or else the errno. */
static int probe(struct bus *bus, unsigned address, uint8_t direction, uint32_t protocol)
{
	union i2c_smbus_data data;

	if (device_control(bus, I2C_SLAVE, address) < 0 ||
	    smbus(bus, direction, protocol, I2C_CONTROL_COMMANDS, &data) < 0)
		return errno;
	return 0;
}

/* The adapters of a Raspberry Pi's HDMI ports report success for an empty write to any address. */
static bool probe_false_acknowledgement(struct bus *bus)
{
	return probe(bus, RESERVED_ADDRESS, I2C_SMBUS_WRITE, I2C_SMBUS_QUICK) == 0;
}

bool i2c_probe_empty_write(struct bus *bus, unsigned address)
{
	return !probe_false_acknowledgement(bus) &&
	       probe(bus, address, I2C_SMBUS_WRITE, I2C_SMBUS_QUICK) == 0;
}

/* Returns 0 if a chip answers, EOPNOTSUPP if there is no safe way to tell, or else the errno. */
static int probe_address(struct bus *bus, unsigned address, bool trusts_empty_writes)
{
	const int error = address == I2C_UNREADABLE_ADDRESS
				  ? EOPNOTSUPP
				  : probe(bus, address, I2C_SMBUS_READ, I2C_SMBUS_BYTE);

	/* Controllers with an interface of their own may refuse reads, but all take a write. */
	if (!error || !i2c_may_be_controller(address))
		return error;
	if (trusts_empty_writes)
		return probe(bus, address, I2C_SMBUS_WRITE, I2C_SMBUS_QUICK);
	if (address == bus->settings->address && bus->i2c.is_to_controller)
		return probe(bus, address, I2C_SMBUS_WRITE, I2C_SMBUS_BYTE);
	return error;
}

static const char *usual_chip_at(unsigned address)
{
	if (address >= 0x20 && address <= 0x27)
		return "PCF8574, MCP23008 or MCP23017";
	if (i2c_may_be_controller(address))
		return "PCF8574A, or a display's own controller";
	return address >= 0x38 && address <= 0x3b ? "PCF8574A" : NULL;
}

static void list_addresses(struct bus *bus, FILE *out, bool answers[I2C_ADDRESS_COUNT])
{
	const bool is_like_hdmi = probe_false_acknowledgement(bus);
	const bool trusts_empty_writes = !is_like_hdmi && bus->i2c.functions & I2C_FUNC_SMBUS_QUICK;
	unsigned found = 0;

	for (unsigned address = 1; address < I2C_ADDRESS_COUNT; address++) {
		const bool configured = address == bus->settings->address;
		const char *chip = usual_chip_at(address);

		if (!configured && (!chip || (is_like_hdmi && address == HDCP_ADDRESS)))
			continue;

		const int error = probe_address(bus, address, trusts_empty_writes);
		const bool untested = error == EOPNOTSUPP && address == I2C_UNREADABLE_ADDRESS;

		answers[address] = !error;
		if (untested && (configured || !is_like_hdmi))
			fprintf(out,
				"  0x%02x  not tested: this adapter could only do that by "
				"reading\n",
				address);
		else if (error && configured)
			fail(bus, error);
		if (error && error != EBUSY)
			continue;
		found++;
		fprintf(out, "  0x%02x  %s (%s)%s\n", address,
			error ? "held by a kernel driver" : "answers", chip ? chip : "unusual",
			configured ? ", the configured address" : "");
	}
	if (!found)
		fputs(is_like_hdmi ? "  none answers a read; this is probably an HDMI port's bus\n"
				   : "  none answers\n",
		      out);
}

void i2c_list_displays(struct bus *bus, FILE *out, bool answers[I2C_ADDRESS_COUNT])
{
	open_adapter(bus);
	if (bus->error)
		return;
	if (probe(bus, RESERVED_ADDRESS, I2C_SMBUS_READ, I2C_SMBUS_BYTE) == 0) {
		bus_fail(bus, EPROTO,
			 "every address on %s seems to answer, so SDA may be held low. Check the "
			 "display's power, and that its wires are in the right order",
			 bus->settings->device);
		return;
	}
	fprintf(out, "Display addresses on %s:\n", bus->settings->device);
	list_addresses(bus, out, answers);
}
