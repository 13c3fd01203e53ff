/* What every type of bus shares: recording errors, driving pins, and the device node. */
#include "bus/ops.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* This exceeds every controller's set-up and hold times, with a margin for long wires. */
enum { PIN_HOLD_NS = 200 };

void bus_fail(struct bus *bus, int error, const char *format, ...)
{
	if (bus->error)
		return;
	bus->error = error;
	FORMAT_INTO(bus->problem, format);
}

uint32_t bus_keys_from_numbers(const struct bus *bus, unsigned numbers)
{
	uint32_t keys = 0;

	for (size_t key = 0; key < bus->settings->key_count; key++)
		keys |= (numbers >> (bus->settings->keys[key].pin.number - 1) & 1) << key;
	return keys;
}

void bus_drive(struct bus *bus, pin_set high, int64_t not_before_ns)
{
	if (bus->error)
		return;
	bus->changed_ns =
		bus->ops->pins.drive(bus, high, MAX(not_before_ns, bus->changed_ns + PIN_HOLD_NS));
	bus->high_pins = high;
}

void bus_flush(struct bus *bus)
{
	if (bus->ops->pins.flush)
		bus->ops->pins.flush(bus);
}

static struct message permission_advice(const char *path)
{
	struct group entry, *group = NULL;
	struct stat node;
	char strings[1024];

	if (stat(path, &node) == 0 && node.st_gid != 0)
		getgrgid_r(node.st_gid, &entry, strings, sizeof(strings), &group);
	if (group)
		return message_format("Add the daemon's user to the group %s (usermod -aG %s USER) "
				      "and start it again",
				      group->gr_name, group->gr_name);
	return message_format("Give the device to a group such as i2c, spi or gpio with a udev "
			      "rule, and add the daemon's user to that group");
}

void device_explain(struct bus *bus, const char *path, int error, const char *how_to_enable)
{
	struct message cure =
		message_format("%s", error == ENOENT ? how_to_enable : "Check [bus] device");

	if (error == EACCES || error == EPERM)
		cure = permission_advice(path);
	bus_fail(bus, error, "cannot open %s: %s. %s", path, strerror(error), cure.text);
}

void device_open(struct bus *bus, const char *path, const char *how_to_enable)
{
	/* A serial port would otherwise wait for a modem's carrier. */
	const int fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	const int error = errno;

	if (fd >= 0 || error == ENOENT || error == ENODEV || error == ENXIO)
		device_close(bus);
	if (fd >= 0)
		bus->fd = fd;
	else if (bus->fd < 0)
		device_explain(bus, path, error, how_to_enable);
}

void device_close(struct bus *bus)
{
	if (bus->fd >= 0)
		close(bus->fd);
	bus->fd = -1;
}

void device_take_over(struct bus *bus, struct bus *old)
{
	if (strcmp(bus->settings->device, old->settings->device) != 0)
		return;
	bus->fd = old->fd;
	bus->stable_path = old->stable_path;
	old->fd = -1;
}

int device_control(struct bus *bus, unsigned long request, uintptr_t argument)
{
	bus->device_calls++;
	return ioctl(bus->fd, request, argument);
}
