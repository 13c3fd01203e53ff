#include "panel/dimmer.h"

#include "common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PWM_PERIOD_NS = 1000000 };

void dimmer_init(struct dimmer *dimmer, const char *setting)
{
	*dimmer = (struct dimmer){ setting + (*setting == '!'), *setting == '!', .fd = -1 };
}

void dimmer_close(struct dimmer *dimmer)
{
	if (dimmer->fd >= 0)
		close(dimmer->fd);
	dimmer->fd = -1;
}

void dimmer_take_over(struct dimmer *dimmer, struct dimmer *old)
{
	if (strcmp(dimmer->folder, old->folder) != 0)
		return;
	dimmer->is_pwm = old->is_pwm;
	dimmer->level_max = old->level_max;
	dimmer->fd = old->fd;
	old->fd = -1;
}

static struct message path_of(const struct dimmer *dimmer, const char *file)
{
	return message_format("%s/%s", dimmer->folder, file);
}

static bool write_text(int fd, const char *text)
{
	const size_t size = strlen(text);

	/* sysfs ignores the truncation, but a plain file would keep the end of a longer number. */
	return pwrite(fd, text, size, 0) == (ssize_t)size && ftruncate(fd, (off_t)size) == 0;
}

static bool write_file(const char *path, const char *text)
{
	const int fd = open(path, O_WRONLY | O_CLOEXEC | O_NONBLOCK);
	const bool written = fd >= 0 && write_text(fd, text);
	const int error = errno;

	if (fd >= 0)
		close(fd);
	errno = error;
	return written;
}

static bool fail(struct dimmer *dimmer, struct message *problem)
{
	const int error = errno;
	const char *cure = "Check [display] dimmer, and that nothing else uses it";

	if (error == EACCES || error == EPERM)
		cure = "Install glyphd's udev rules, and add the daemon's user to the group that "
		       "owns these files";
	else if (error == EROFS)
		cure = "Add ReadWritePaths=/sys/devices to the service";
	else if (error == ENOENT || error == ENODEV)
		cure = "Check [display] dimmer; on a Raspberry Pi, PWM needs dtoverlay=pwm in "
		       "config.txt";
	*problem =
		message_format("cannot dim with %s: %s. %s", dimmer->folder, strerror(error), cure);
	dimmer_close(dimmer);
	return false;
}

/* A channel's folder is CHIP/pwmN, and exists only once N has been written to CHIP/export. */
static bool export_channel(const struct dimmer *dimmer, const char *name)
{
	return access(dimmer->folder, F_OK) == 0 ||
	       write_file(message_format("%.*sexport", (int)(name - dimmer->folder), dimmer->folder)
				  .text,
			  message_format("%lu\n", strtoul(name + strlen("pwm"), NULL, 10)).text);
}

/* The kernel refuses a period shorter than the duty cycle. Not every chip has a polarity. */
static bool start_pwm(const struct dimmer *dimmer)
{
	const struct message period = message_format("%d\n", PWM_PERIOD_NS);

	if (!write_file(path_of(dimmer, "period").text, period.text) &&
	    !(errno == EINVAL && write_file(path_of(dimmer, "duty_cycle").text, "0\n") &&
	      write_file(path_of(dimmer, "period").text, period.text)))
		return false;
	write_file(path_of(dimmer, "polarity").text, "normal\n");
	return write_file(path_of(dimmer, "enable").text, "1\n");
}

/* An LED has a trigger, and a backlight a switch. Neither is needed in order to dim. */
static bool start_light(struct dimmer *dimmer)
{
	if (!file_read_number(path_of(dimmer, "max_brightness").text, 10, &dimmer->level_max))
		return false;
	write_file(path_of(dimmer, "trigger").text, "none\n");
	write_file(path_of(dimmer, "bl_power").text, "0\n");
	return true;
}

/* The last part of the path, if it names a PWM channel; else NULL. */
static const char *channel_name(const char *folder)
{
	const char *name = strstr(folder, "/pwmchip");

	name = name ? strchr(name + 1, '/') : NULL;
	return name && strncmp(name, "/pwm", strlen("/pwm")) == 0 ? name + 1 : NULL;
}

bool dimmer_open(struct dimmer *dimmer, struct message *problem)
{
	const char *channel = channel_name(dimmer->folder);

	if (dimmer->fd >= 0)
		return true;
	dimmer->is_pwm = channel;
	dimmer->level_max = PWM_PERIOD_NS;
	if (channel ? export_channel(dimmer, channel) && start_pwm(dimmer) : start_light(dimmer))
		dimmer->fd = open(path_of(dimmer, channel ? "duty_cycle" : "brightness").text,
				  O_WRONLY | O_CLOEXEC | O_NONBLOCK);
	return dimmer->fd >= 0 || fail(dimmer, problem);
}

unsigned long dimmer_pwm_level(unsigned percent, unsigned long level_max)
{
	return (unsigned long)howmany((uint64_t)level_max * percent * percent, UINT64_C(100) * 100);
}

bool dimmer_set(struct dimmer *dimmer, unsigned percent, struct message *problem)
{
	if (!dimmer_open(dimmer, problem))
		return false;

	/* The driver of a backlight or an LED has chosen its own steps. */
	const unsigned long level =
		dimmer->is_pwm ? dimmer_pwm_level(percent, dimmer->level_max)
			       : (unsigned long)howmany((uint64_t)dimmer->level_max * percent, 100);

	return write_text(dimmer->fd,
			  message_format("%lu\n",
					 dimmer->active_low ? dimmer->level_max - level : level)
				  .text) ||
	       fail(dimmer, problem);
}
