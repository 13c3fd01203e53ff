/* Opens and locks a serial port, paces writes by the clock, and reads with deadlines. */
#include "bus/serial_port.h"

#include "base/log.h"

#include <dirent.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define STABLE_FOLDER "/dev/serial/"
#define BY_ID_FOLDER STABLE_FOLDER "by-id"

enum { BITS_PER_BYTE = 10, WRITE_TIMEOUT_MS = 1000 };

static const char *path_of(const struct bus *bus)
{
	return *bus->stable_path.text ? bus->stable_path.text : bus->settings->device;
}

/* The port is closed at once, so that a USB device can get the same number when it returns. */
static void fail_as_absent(struct bus *bus)
{
	bus_fail(bus, ENODEV,
		 "there is no display at %s. Plug it in; or if it has been replaced, check [bus] "
		 "device and restart glyphd",
		 path_of(bus));
	device_close(bus);
}

/*
 * Finds the port's link in /dev/serial. Once the display is unplugged, its ttyUSB number may go to
 * another device, which must not get our bytes.
 */
static void find_stable_path(struct bus *bus)
{
	struct dirent **links = NULL;
	struct stat opened, linked;
	const int count = fstat(bus->fd, &opened) ? 0 : scandir(BY_ID_FOLDER, &links, NULL, NULL);

	for (int i = 0; i < count; i++) {
		const struct message path = message_format(BY_ID_FOLDER "/%s", links[i]->d_name);

		if (stat(path.text, &linked) == 0 && S_ISCHR(linked.st_mode) &&
		    linked.st_rdev == opened.st_rdev)
			bus->stable_path = path;
		free(links[i]);
	}
	free(links);
}

/* Returns false if another program holds the port, whether by TIOCEXCL or by flock(). */
static bool lock_port(int fd)
{
	int exclusive = 0;

	if (ioctl(fd, TIOCGEXCL, &exclusive) == 0 && exclusive)
		return false;
	return flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

static void set_up_line(struct bus *bus)
{
	struct termios line = { .c_cflag = CS8 | CREAD | CLOCAL,
				.c_iflag = IGNBRK | IGNPAR,
				.c_cc[VMIN] = 1 };

	cfsetspeed(&line, hardware_baud_code(bus->settings->speed_hz));
	if (tcsetattr(bus->fd, TCSANOW, &line) || tcflush(bus->fd, TCIFLUSH))
		bus_fail(bus, errno, "%s is not a serial port that works: %s. Check [bus] device",
			 path_of(bus), strerror(errno));
}

void serial_port_open(struct bus *bus)
{
	bus->step_ns = (uint32_t)(NS_PER_S * BITS_PER_BYTE / bus->settings->speed_hz);
	bus->byte_steps = 0;
	device_open(bus, path_of(bus), "");
	if (bus->error == ENOENT || bus->error == ENODEV || bus->error == ENXIO) {
		bus->error = 0;
		fail_as_absent(bus);
	} else if (bus->error == EBUSY || (!bus->error && !lock_port(bus->fd))) {
		bus->error = 0;
		bus_fail(bus, EBUSY,
			 "another program holds %s. Stop it; `sudo fuser -v %s` names it",
			 bus->settings->device, path_of(bus));
		device_close(bus);
	} else if (!bus->error) {
		set_up_line(bus);
	}
	if (!bus->error && strncmp(path_of(bus), STABLE_FOLDER, strlen(STABLE_FOLDER)) != 0)
		find_stable_path(bus);
}

static void await_room(struct bus *bus)
{
	if (poll(&(struct pollfd){ .fd = bus->fd, .events = POLLOUT }, 1, WRITE_TIMEOUT_MS))
		return;
	/* Without the flush, close() would also wait for the bytes that are stuck. */
	tcflush(bus->fd, TCOFLUSH);
	bus_fail(bus, ETIMEDOUT,
		 "the display on %s has stopped taking bytes. Unplug it and plug it in again",
		 bus->settings->device);
}

void serial_port_write(struct bus *bus, const uint8_t *bytes, size_t count, int64_t pause_ns)
{
	if (bus->error || bus->fd < 0)
		return;
	clock_wait_until_ns(bus->ready_ns[0]);
	for (size_t done = 0; done < count && !bus->error; bus->device_calls++) {
		const ssize_t written = write(bus->fd, bytes + done, count - done);

		if (written >= 0)
			done += (size_t)written;
		else if (errno == EAGAIN)
			await_room(bus);
		else if (errno != EINTR)
			fail_as_absent(bus);
	}
	bus->ready_ns[0] = clock_now_ns() + (int64_t)count * bus->step_ns + pause_ns;
}

size_t serial_port_read(struct bus *bus, uint8_t *bytes, size_t room, int64_t deadline_ns)
{
	const int64_t left_ns = deadline_ns - clock_now_ns();
	const struct timespec timeout = clock_timespec(MAX(left_ns, 0));

	if (bus->error || bus->fd < 0 ||
	    ppoll(&(struct pollfd){ .fd = bus->fd, .events = POLLIN }, 1, &timeout, NULL) <= 0)
		return 0;

	const ssize_t count = read(bus->fd, bytes, room);

	bus->device_calls++;
	if (count == 0 || (count < 0 && errno != EAGAIN))
		fail_as_absent(bus);
	return (size_t)MAX(count, 0);
}

size_t serial_port_read_burst(struct bus *bus, uint8_t *bytes, size_t room, int64_t deadline_ns)
{
	size_t count = 0;

	/* A signal can end a read before its deadline. */
	do {
		const size_t more = serial_port_read(bus, &bytes[count], room - count, deadline_ns);

		count += more;
		if (more)
			deadline_ns = clock_now_ns() + SERIAL_QUIET_NS;
	} while (count < room && !bus->error && bus->fd >= 0 && clock_now_ns() < deadline_ns);
	return count;
}

int64_t serial_port_reply_deadline_ns(const struct bus *bus)
{
	return bus->error || bus->fd < 0 ? 0 : bus->ready_ns[0] + SERIAL_REPLY_NS;
}

void serial_port_report_noise(const struct bus *bus)
{
	log_warning(
		"stray bytes, or a reply with a bad checksum, came from %s and were dropped. If "
		"the display misbehaves, check its cable and [bus] speed",
		bus->settings->device);
}

const struct bus_ops serial_port_ops = {
	.size = sizeof(struct bus),
	.wakes_panel = true,
	.open = serial_port_open,
};
