#include "bus/device.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

static void explain_refusal(struct bus *bus, const char *path, int error)
{
	struct group entry, *group = NULL;
	struct stat node;
	char strings[1024];

	if (stat(path, &node) == 0 && node.st_gid != 0)
		getgrgid_r(node.st_gid, &entry, strings, sizeof(strings), &group);
	if (group)
		bus_fail(bus, error,
			 "cannot open %s: %s. Add the daemon's user to the group %s "
			 "(usermod -aG %s USER) and start it again",
			 path, strerror(error), group->gr_name, group->gr_name);
	else
		bus_fail(bus, error,
			 "cannot open %s: %s. Give the device to a group such as i2c, spi or gpio "
			 "with a udev rule, and add the daemon's user to that group",
			 path, strerror(error));
}

void device_explain(struct bus *bus, const char *path, int error, const char *how_to_enable)
{
	if (error == EACCES || error == EPERM)
		explain_refusal(bus, path, error);
	else if (error == ENOENT)
		bus_fail(bus, error, "cannot open %s: %s. %s", path, strerror(error),
			 how_to_enable);
	else
		bus_fail(bus, error, "cannot open %s: %s. Check [bus] device", path,
			 strerror(error));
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
