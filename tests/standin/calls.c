/* The C library's calls on descriptors, taken over for the devices, with the test's faults. */
#include "next.h"
#include "standin.h"

#include <stdarg.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { FILES = 1024 };
enum fate { SUCCEEDS, IS_CUT, FAILS };

static struct file files[FILES];

EXPORT ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room);

struct file *file_of(int fd)
{
	return fd >= 0 && fd < FILES && files[fd].kind != OTHER_FILE ? &files[fd] : NULL;
}

int file_open(int fd, const struct file *file)
{
	if (fd < 0)
		fd = eventfd(0, EFD_CLOEXEC);
	if (fd >= FILES) {
		NEXT(close)(fd);
		return fail(EMFILE);
	}
	if (fd >= 0) {
		files[fd] = *file;
		files[fd].generation = world->faults.generation;
	}
	return fd;
}

/* Begin a device call. If it is to fail, errno says how. */
static enum fate enter(const struct file *file)
{
	struct faults *faults = &world->faults;

	world_lock();
	world->meters.syscalls++;
	while (faults->stalled) {
		world_unlock();
		usleep(1000);
		world_lock();
	}
	if (world->bus_free_ns < now_ns())
		world->bus_free_ns = now_ns();
	if (file->generation != faults->generation) {
		errno = ENODEV;
		return FAILS;
	}
	if (!faults->calls_to_fail)
		return SUCCEEDS;
	if (faults->calls_to_spare) {
		faults->calls_to_spare--;
		return SUCCEEDS;
	}
	faults->calls_to_fail--;
	errno = (int)faults->call_error;
	return faults->call_error ? FAILS : IS_CUT;
}

/* End a device call, once its last bit would have left the wire. */
static int leave(int result)
{
	const int error = errno;
	const struct timespec until = { (time_t)(world->bus_free_ns / NS_PER_S),
					(long)(world->bus_free_ns % NS_PER_S) };
	const bool must_wait = world->bus_free_ns > now_ns();

	world_unlock();
	while (must_wait && clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL))
		continue;
	errno = error;
	return result;
}

static int device_ioctl(struct file *file, unsigned request, void *argument, bool cut)
{
	switch (file->kind) {
	case CHIP_FILE:
		return gpio_chip_ioctl(file, request, argument);
	case LINES_FILE:
		return gpio_lines_ioctl(file, request, argument);
	case I2C_FILE:
		return i2c_ioctl(file, request, argument);
	default:
		return spi_ioctl(file, request, argument, cut);
	}
}

EXPORT int ioctl(int fd, unsigned long request, ...)
{
	struct file *file = file_of(fd);
	enum fate fate;
	void *argument;
	va_list args;

	va_start(args, request);
	argument = va_arg(args, void *);
	va_end(args);
	if (!file)
		return NEXT(ioctl)(fd, request, argument);
	fate = enter(file);
	return leave(fate == FAILS
			     ? -1
			     : device_ioctl(file, (unsigned)request, argument, fate == IS_CUT));
}

static bool is_stream(const struct file *file)
{
	return file && (file->kind == I2C_FILE || file->kind == SPI_FILE);
}

static ssize_t stream(const struct file *file, bool read, void *bytes, size_t count)
{
	const enum fate fate = enter(file);

	if (fate == FAILS)
		return leave(-1);
	if (fate == IS_CUT)
		count /= 2;
	return leave(file->kind == SPI_FILE ? spi_stream(file, read, bytes, count)
					    : i2c_stream(file, read, bytes, count));
}

EXPORT ssize_t write(int fd, const void *bytes, size_t count)
{
	return is_stream(file_of(fd)) ? stream(file_of(fd), false, (void *)bytes, count)
				      : NEXT(write)(fd, bytes, count);
}

EXPORT ssize_t read(int fd, void *bytes, size_t count)
{
	return is_stream(file_of(fd)) ? stream(file_of(fd), true, bytes, count)
				      : NEXT(read)(fd, bytes, count);
}

ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room)
{
	if (count > room)
		abort();
	return read(fd, bytes, count);
}

EXPORT int close(int fd)
{
	struct file *file = file_of(fd);

	if (file) {
		gpio_release(file);
		file->kind = OTHER_FILE;
	}
	return NEXT(close)(fd);
}
