/* Sets the lights: first the dimmer, then the light chip, then the retries that both share. */
#include "panel/lights.h"

#include "base/log.h"
#include "bus/i2c.h"
#include "common/clock.h"
#include "common/file.h"
#include "config/boards.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PWM_PERIOD_NS = 1000000 };

static void dimmer_close(struct dimmer *dimmer)
{
	if (dimmer->fd >= 0)
		close(dimmer->fd);
	dimmer->fd = -1;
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

static bool dimmer_fail(struct dimmer *dimmer, struct message *problem)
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

/* An LED has a trigger and a backlight has bl_power. Dimming works even if these writes fail. */
static bool start_light(struct dimmer *dimmer)
{
	if (!file_read_number(path_of(dimmer, "max_brightness").text, 10, &dimmer->level_max))
		return false;
	write_file(path_of(dimmer, "trigger").text, "none\n");
	write_file(path_of(dimmer, "bl_power").text, "0\n");
	return true;
}

/* Returns the last part of the path if it names a PWM channel, or else NULL. */
static const char *channel_name(const char *folder)
{
	const char *name = strstr(folder, "/pwmchip");

	name = name ? strchr(name + 1, '/') : NULL;
	return name && strncmp(name, "/pwm", strlen("/pwm")) == 0 ? name + 1 : NULL;
}

/* Leaves the brightness as it is. Returns false with the cause and the cure in problem. */
static bool dimmer_open(struct dimmer *dimmer, struct message *problem)
{
	const char *channel = channel_name(dimmer->folder);

	if (dimmer->fd >= 0)
		return true;
	dimmer->is_pwm = channel;
	dimmer->level_max = PWM_PERIOD_NS;
	if (channel ? export_channel(dimmer, channel) && start_pwm(dimmer) : start_light(dimmer))
		dimmer->fd = open(path_of(dimmer, channel ? "duty_cycle" : "brightness").text,
				  O_WRONLY | O_CLOEXEC | O_NONBLOCK);
	return dimmer->fd >= 0 || dimmer_fail(dimmer, problem);
}

/* Returns the PWM level that looks like this percentage to the eye. It is 0 only for 0 percent. */
static unsigned long pwm_level(unsigned percent, unsigned long level_max)
{
	return (unsigned long)howmany((uint64_t)level_max * percent * percent, UINT64_C(100) * 100);
}

static bool dimmer_set(struct dimmer *dimmer, unsigned percent, struct message *problem)
{
	if (!dimmer_open(dimmer, problem))
		return false;

	/* The driver of a backlight or an LED has chosen its own steps. */
	const unsigned long level =
		dimmer->is_pwm ? pwm_level(percent, dimmer->level_max)
			       : (unsigned long)howmany((uint64_t)dimmer->level_max * percent, 100);

	const struct message text =
		message_format("%lu\n", dimmer->active_low ? dimmer->level_max - level : level);

	return write_text(dimmer->fd, text.text) || dimmer_fail(dimmer, problem);
}

#define RESET_NS NS_PER_MS
#define QUICK_RETRY_NS (100 * NS_PER_MS)
#define RETRY_NS (2 * NS_PER_S)

/*
 * The first failures are not reported, because udev takes a moment to give a new PWM channel its
 * permissions.
 */
enum { QUICK_RETRIES = 5 };

static void write_registers(struct bus *bus, struct light_write write)
{
	for (uint8_t i = 0; i < write.count; i++)
		i2c_write(bus, I2C_REGISTER, (uint8_t)(write.reg + i), &write.value, 1);
}

static void set_up_chip(struct lights *lights, const struct light_chip *chip)
{
	struct bus *bus = &lights->chip;

	if (bus->error) {
		bus->error = 0;
		i2c_open(bus);
	}
	if (!lights->chip_was_reset && !bus->error) {
		write_registers(bus, chip->reset);
		/* A chip may reset before it has acknowledged. */
		bus->error = 0;
		clock_wait_until_ns(clock_now_ns() + RESET_NS);
	}
	for (const struct light_write *write = chip->setup; write->count; write++)
		write_registers(bus, *write);
}

static bool is_lit(char channel, enum light color)
{
	return color & (channel == 'r'	 ? LIGHT_RED
			: channel == 'g' ? LIGHT_GREEN
			: channel == 'b' ? LIGHT_BLUE
					 : LIGHT_WHITE);
}

static void send_levels(struct lights *lights, const struct light_chip *chip)
{
	const unsigned long on = pwm_level(lights->levels.brightness_percent, chip->level_max);
	uint8_t switches = 0;

	for (unsigned i = 0; chip->channels[i]; i++) {
		const bool lit = is_lit(chip->channels[i], levels_light(lights->levels));
		const uint8_t level = lit ? (uint8_t)on : 0;

		i2c_write(&lights->chip, I2C_REGISTER, (uint8_t)(chip->first_level + i), &level, 1);
		if (lit && chip->switches)
			switches |= (uint8_t)(1U << 2 * i);
	}
	if (chip->switches)
		i2c_write(&lights->chip, I2C_REGISTER, chip->switches, &switches, 1);
	write_registers(&lights->chip, chip->apply);
}

static void update_chip(struct lights *lights, bool sets_up, struct message *problem)
{
	const struct bus_settings *settings = &lights->settings->bus;
	const struct bus *bus = &lights->chip;

	if (sets_up || bus->error)
		set_up_chip(lights, &light_chips[settings->light_chip]);
	send_levels(lights, &light_chips[settings->light_chip]);
	lights->chip_was_reset |= !bus->error;
	if (bus->error == ENXIO || bus->error == EREMOTEIO)
		*problem = message_format("the backlight's %s does not answer at 0x%02x on %s. "
					  "Versions of a module differ in that chip: "
					  "`glyphd --setup` finds the right board",
					  light_chip_names[settings->light_chip],
					  settings->light_address, bus->settings->device);
	else if (bus->error)
		*problem = message_format("the backlight's %s: %s",
					  light_chip_names[settings->light_chip], bus->problem);
}

void lights_init(struct lights *lights, const struct hardware_settings *settings)
{
	const bool shares_bus = settings->bus.type->link == LINK_I2C;

	lights->settings = settings;
	lights->due_ns = settings->bus.light_chip || *settings->display.dimmer ? 0 : NEVER;
	lights->chip = (struct bus){ .settings = &lights->chip_settings, .fd = -1 };
	lights->chip_settings.address = settings->bus.light_address;
	field_set_text(FIELD(lights->chip_settings.device),
		       shares_bus ? settings->bus.device : DEFAULT_I2C_DEVICE);
	lights->dimmer.active_low = *settings->display.dimmer == '!';
	lights->dimmer.folder = settings->display.dimmer + lights->dimmer.active_low;
	lights->dimmer.fd = -1;
}

static void take_over(struct lights *lights, struct lights *old)
{
	const struct bus_settings *bus = &lights->settings->bus, *old_bus = &old->settings->bus;

	device_take_over(&lights->chip, &old->chip);
	/* A reset would make the light blink. */
	lights->chip_was_reset = old->chip_was_reset && lights->chip.fd >= 0 &&
				 bus->light_chip == old_bus->light_chip &&
				 bus->light_address == old_bus->light_address;
	if (strcmp(lights->dimmer.folder, old->dimmer.folder) != 0)
		return;
	lights->dimmer.is_pwm = old->dimmer.is_pwm;
	lights->dimmer.level_max = old->dimmer.level_max;
	lights->dimmer.fd = old->dimmer.fd;
	old->dimmer.fd = -1;
}

void lights_open(struct lights *lights, struct lights *old)
{
	const struct hardware_settings *settings = lights->settings;

	if (old)
		take_over(lights, old);
	problem_end(PROBLEM_LIGHT, NULL);
	if (settings->bus.light_chip)
		i2c_open(&lights->chip);
	if (*settings->display.dimmer)
		dimmer_open(&lights->dimmer, &(struct message){ 0 });
}

void lights_finish(struct lights *lights)
{
	device_close(&lights->chip);
	dimmer_close(&lights->dimmer);
}

void lights_update(struct lights *lights, struct levels levels)
{
	const struct hardware_settings *settings = lights->settings;
	const int64_t now_ns = clock_now_ns(), heal_ns = settings->display.heal_ms * NS_PER_MS;
	const bool is_due = now_ns >= lights->due_ns;
	struct message problem = { 0 };

	if (!is_due && memcmp(&levels, &lights->levels, sizeof(levels)) == 0)
		return;
	lights->levels = levels;
	if (*settings->display.dimmer)
		dimmer_set(&lights->dimmer, levels.brightness_percent, &problem);
	if (settings->bus.light_chip)
		update_chip(lights, is_due, &problem);

	lights->failures = *problem.text ? lights->failures + 1 : 0;
	if (lights->failures > QUICK_RETRIES)
		problem_begin(PROBLEM_LIGHT, LEVEL_ERROR, "%s", problem.text);
	else if (!lights->failures)
		problem_end(PROBLEM_LIGHT, "the backlight works now");

	/*
	 * A light chip forgets its settings when it loses power, and cannot be read, so it is set
	 * up again from time to time.
	 */
	if (lights->failures)
		lights->due_ns =
			now_ns + (lights->failures > QUICK_RETRIES ? RETRY_NS : QUICK_RETRY_NS);
	else if (is_due)
		lights->due_ns = settings->bus.light_chip && heal_ns ? now_ns + heal_ns : NEVER;
}
