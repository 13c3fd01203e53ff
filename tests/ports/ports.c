/*
 * The USB devices that a test describes, in place of the machine's own: their paths lie in the
 * folder $PORTS_ROOT. A node in /dev/bus/usb is a socket there. Each request goes to it as a
 * message, and the answer is an errno followed by any data.
 */
#include "../standin/next.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <linux/usbdevice_fs.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

enum { SETUP_SIZE = 8 };

static const char *disguise(const char *path, char room[PATH_MAX])
{
	static const char *const patterns[] = { "/dev/serial/*", "/dev/tty[AU]*", "/dev/i2c-*",
						"/dev/bus/usb/*", "/sys/bus/usb/*" };

	for (size_t i = 0; i < sizeof(patterns) / sizeof(*patterns); i++)
		if (!fnmatch(patterns[i], path, 0))
			return snprintf(room, PATH_MAX, "%s%s", getenv("PORTS_ROOT"), path) ? room
											    : "";
	return path;
}

static int connect_to_node(const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);

	memcpy(address.sun_path, path, strnlen(path, sizeof(address.sun_path) - 1));
	if (connect(fd, (struct sockaddr *)&address, sizeof(address)) == 0)
		return fd;
	close(fd);
	errno = ENOENT;
	return -1;
}

int open(const char *path, int flags, ...)
{
	char room[PATH_MAX];
	va_list args;

	va_start(args, flags);
	const mode_t mode = va_arg(args, mode_t);

	va_end(args);
	return fnmatch("/dev/bus/usb/*", path, 0) ? NEXT(open)(disguise(path, room), flags, mode)
						  : connect_to_node(disguise(path, room));
}

int stat(const char *path, struct stat *status)
{
	return NEXT(stat)(disguise(path, (char[PATH_MAX]){ 0 }), status);
}

int scandir(const char *path, struct dirent ***list, int (*keep)(const struct dirent *),
	    int (*order)(const struct dirent **, const struct dirent **))
{
	return NEXT(scandir)(disguise(path, (char[PATH_MAX]){ 0 }), list, keep, order);
}

static int ask(int fd, const void *request, size_t size, void *data)
{
	unsigned char answer[1 + SETUP_SIZE];
	const ssize_t count =
		send(fd, request, size, MSG_NOSIGNAL) < 0 ? 0 : recv(fd, answer, sizeof(answer), 0);

	errno = count > 0 ? answer[0] : ENODEV;
	if (errno)
		return -1;
	if (data)
		memcpy(data, &answer[1], (size_t)count - 1);
	return (int)count - 1;
}

int ioctl(int fd, unsigned long request, ...)
{
	va_list args;

	va_start(args, request);
	void *argument = va_arg(args, void *);

	va_end(args);
	if (request == USBDEVFS_CLAIMINTERFACE)
		return ask(fd, "claim", strlen("claim"), NULL);
	if (request == USBDEVFS_CONTROL)
		return ask(fd, argument, SETUP_SIZE,
			   ((struct usbdevfs_ctrltransfer *)argument)->data);
	return NEXT(ioctl)(fd, request, argument);
}
