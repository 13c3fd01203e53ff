/* The C library's calls on paths: the device nodes appear, and the machine's real ones do not. */
#include "next.h"
#include "standin.h"

#include <dirent.h>
#include <endian.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* To anyone who looks, each device is /dev/null, which is 1:3, filed under the GPIO bus. */
static const char null_device_number[] = "1:3\n";
static const char chip_number_file[] = "/sys/bus/gpio/devices/gpiochip?/dev";
static const char clock_file[] = "/sys/bus/i2c/devices/i2c-*/of_node/clock-frequency";

EXPORT int __open_2(const char *path, int flags);
EXPORT int __open64_2(const char *path, int flags);
EXPORT char *__realpath_chk(const char *path, char *out, size_t room);
EXPORT int __lxstat(int version, const char *path, struct stat *status);

static bool matches(const char *pattern, const char *path)
{
	return world && !fnmatch(pattern, path, FNM_PATHNAME);
}

static bool is_device_name(const char *path)
{
	return matches("/dev/gpiochip*", path) || matches("/dev/i2c-*", path) ||
	       matches("/dev/spidev*", path);
}

static struct file device_at(const char *path)
{
	struct file file = { .kind = OTHER_FILE, .hz = 125000000 };

	if (!world || world->faults.open_error == ENOENT)
		return file;
	if (!strcmp(path, world->setup.i2c_path))
		file.kind = I2C_FILE;
	if (world->setup.hdmi_buses && matches("/dev/i2c-2[01]", path)) {
		file.kind = I2C_FILE;
		file.hdmi_port = path[strlen(path) - 1] == '0' ? 1 : 2;
	}
	if (!strcmp(path, world->setup.spi_path))
		file.kind = SPI_FILE;
	if (matches("/dev/gpiochip[0-3]", path)) {
		file.chip = (unsigned)(path[strlen(path) - 1] - '0');
		if (world->setup.chip_lines[file.chip])
			file.kind = CHIP_FILE;
	}
	return file;
}

static const char *disguise(const char *path)
{
	if (device_at(path).kind != OTHER_FILE || matches(chip_number_file, path))
		return "/dev/null";
	return is_device_name(path) ? "" : path;
}

static int open_bytes(const void *bytes, size_t count)
{
	const int fd = memfd_create("standin", MFD_CLOEXEC);

	return pwrite(fd, bytes, count, 0) == (ssize_t)count ? fd : -1;
}

static int open_path(const char *path, int flags, mode_t mode)
{
	const struct file file = device_at(path);

	if (file.kind != OTHER_FILE)
		return world->faults.open_error ? fail((int)world->faults.open_error)
						: file_open(-1, &file);
	if (matches(chip_number_file, path))
		return open_bytes(null_device_number, strlen(null_device_number));
	if (matches(clock_file, path)) {
		const uint32_t hz = htobe32(world->setup.device_tree_hz);

		return hz ? open_bytes(&hz, sizeof(hz)) : fail(ENOENT);
	}
	return NEXT(open64)(disguise(path), flags, mode);
}

EXPORT int open(const char *path, int flags, ...)
{
	mode_t mode;
	va_list args;

	va_start(args, flags);
	mode = va_arg(args, mode_t);
	va_end(args);
	return open_path(path, flags, mode);
}

EXPORT int open64(const char *path, int flags, ...) __attribute__((alias("open")));

int __open_2(const char *path, int flags)
{
	return open_path(path, flags, 0);
}

int __open64_2(const char *path, int flags)
{
	return open_path(path, flags, 0);
}

EXPORT int stat(const char *path, struct stat *status)
{
	return NEXT(stat)(disguise(path), status);
}

EXPORT int lstat(const char *path, struct stat *status)
{
	return NEXT(lstat)(disguise(path), status);
}

EXPORT int stat64(const char *path, struct stat64 *status)
{
	return NEXT(stat64)(disguise(path), status);
}

EXPORT int lstat64(const char *path, struct stat64 *status)
{
	return NEXT(lstat64)(disguise(path), status);
}

int __lxstat(int version, const char *path, struct stat *status)
{
	(void)version;
	return lstat(path, status);
}

EXPORT int access(const char *path, int mode)
{
	return NEXT(access)(disguise(path), mode);
}

EXPORT char *realpath(const char *path, char *out)
{
	const char *answer = matches("/sys/dev/char/1:3/subsystem", path) ? "/sys/bus/gpio" : NULL;

	if (device_at(path).kind != OTHER_FILE)
		answer = path;
	if (matches("/sys/bus/i2c/devices/i2c-*", path))
		answer = world->setup.cp2112 ? "/sys/devices/platform/soc/usb1/1-1/1-1:1.0/i2c-1"
					     : "/sys/devices/platform/soc/i2c-1";
	if (!answer)
		return NEXT(realpath)(disguise(path), out);
	if (!out)
		return strdup(answer);
	snprintf(out, PATH_MAX, "%s", answer);
	return out;
}

char *__realpath_chk(const char *path, char *out, size_t room)
{
	if (room < PATH_MAX)
		abort();
	return realpath(path, out);
}

/* Here /dev holds only the GPIO chips, since nothing else is found by looking through it. */
static int list_chips(struct dirent64 ***list, int (*keep)(const struct dirent64 *))
{
	int count = 0;

	*list = calloc(GPIO_CHIPS, sizeof(struct dirent64 *));
	if (!*list)
		return -1;
	for (unsigned chip = 0; chip < GPIO_CHIPS && world->faults.open_error != ENOENT; chip++) {
		struct dirent64 entry = { .d_type = DT_CHR }, *copy;

		snprintf(entry.d_name, sizeof(entry.d_name), "gpiochip%u", chip);
		if (!world->setup.chip_lines[chip] || (keep && !keep(&entry)))
			continue;
		copy = malloc(sizeof(entry));
		if (copy)
			(*list)[count++] = memcpy(copy, &entry, sizeof(entry));
	}
	return count;
}

EXPORT int scandir64(const char *path, struct dirent64 ***list,
		     int (*keep)(const struct dirent64 *),
		     int (*order)(const struct dirent64 **, const struct dirent64 **))
{
	if (matches("/dev", path) || matches("/dev/", path))
		return list_chips(list, keep);
	if (matches("/sys/bus/usb/devices", path))
		return fail(ENOENT);
	return NEXT(scandir64)(path, list, keep, order);
}

/* The two kinds of entry are the same on a 64-bit machine. */
EXPORT int scandir(const char *path, struct dirent ***list, int (*keep)(const struct dirent *),
		   int (*order)(const struct dirent **, const struct dirent **))
{
	return scandir64(path, (struct dirent64 ***)list, (int (*)(const struct dirent64 *))keep,
			 (int (*)(const struct dirent64 **, const struct dirent64 **))order);
}
