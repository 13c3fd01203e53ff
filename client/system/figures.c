/* Reads the machine's figures from /proc, /sys and system calls, without starting a process. */
#include "client/input.h"
#include "client/system/meter.h"
#include "client/system/sources.h"
#include "common/clock.h"
#include "common/file.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A 1-Wire sensor takes 750 ms to answer. */
enum { PROC_FILE_MAX = 1 << 20, SENSOR_WAIT_MS = 1500 };

/* Reads `count` numbers that follow `after` in a text, which may be NULL. All must be there. */
static bool find_numbers(const char *text, const char *after, double *numbers, size_t count)
{
	const char *at = text ? strstr(text, after) : NULL;
	char *end;

	if (!at)
		return false;
	for (at += strlen(after); count--; at = end) {
		*numbers++ = strtod(at, &end);
		if (end == at)
			return false;
	}
	return true;
}

static bool read_numbers(const char *path, const char *after, double *numbers, size_t count)
{
	size_t size;
	char *text = file_read(path, PROC_FILE_MAX, &size);
	const bool has_all = find_numbers(text, after, numbers, count);

	free(text);
	return has_all;
}

/* Rounds to a whole number. A bar of it is full at 100. */
static bool set_whole(struct meter *meter, double number)
{
	const long rounded = (long)(number + (number < 0 ? -0.5 : 0.5));

	meter->fresh.text = message_format("%ld", rounded);
	meter->fresh.number = (double)rounded;
	meter->fresh.full = 100;
	return true;
}

static bool set_percent(struct meter *meter, double part, double whole)
{
	return whole > 0 && set_whole(meter, CLAMP(100 * part / whole, 0, 100));
}

/* Formats a size such as 412M or 1.8T. df rounds up, and free does not. */
static bool set_size(struct meter *meter, uint64_t bytes, uint64_t full_bytes, bool rounds_up)
{
	const char *prefix = "BKMGTP";
	uint64_t unit = 1;

	for (; prefix[1] && (rounds_up ? bytes > 1023 * unit : bytes >= 1000 * unit); prefix++)
		unit *= 1024;

	const uint64_t rest = bytes % unit * 10 + (rounds_up ? unit - 1 : unit / 2);
	const unsigned tenths = (unsigned)(bytes / unit * 10 + rest / unit);
	const unsigned whole = (unsigned)(bytes / unit) + (rounds_up && bytes % unit);

	if (unit == 1)
		meter->fresh.text = message_format("%u", whole);
	else if (tenths < 100)
		meter->fresh.text = message_format("%u.%u%c", tenths / 10, tenths % 10, *prefix);
	else
		meter->fresh.text = message_format("%u%c", MAX(whole, 10), *prefix);
	meter->fresh.number = (double)bytes;
	meter->fresh.full = (double)full_bytes;
	return true;
}

static bool is_named(const struct meter *meter, const char *name)
{
	return strcmp(meter->type->name, name) == 0;
}

static bool read_host(struct meter *meter)
{
	if (gethostname(meter->fresh.text.text, sizeof(meter->fresh.text.text)))
		return false;
	meter->fresh.text.text[strcspn(meter->fresh.text.text, ".")] = '\0';
	return true;
}

static bool read_ip(struct meter *meter)
{
	if (!meter->read_us && *meter->argument && !network_has_interface(meter->argument))
		cli_warn("{ip:%s} shows \"no network\", because there is no such interface; "
			 "`ip link` lists them",
			 meter->argument);
	if (meter->read_us <= network_settles_us() || !*meter->address.text) {
		meter->read_us = clock_now_us();
		if (!network_address(meter->argument, &meter->address))
			*meter->address.text = '\0';
	}
	meter->fresh.text = *meter->address.text ? meter->address : message_format("no network");
	return true;
}

/* These take turns, for two readings each, where there is no room for both. */
static bool read_ip_or_host(struct meter *meter)
{
	return meter->counts[0]++ / 2 % 2 ? read_host(meter) : read_ip(meter);
}

static bool read_cpu(struct meter *meter)
{
	enum { IDLE = 3, IOWAIT, TIME_COUNT = 8 };
	double times[TIME_COUNT], total = 0;

	if (!read_numbers("/proc/stat", "cpu ", times, TIME_COUNT))
		return false;
	for (size_t i = 0; i < TIME_COUNT; i++)
		total += times[i];

	const double busy = total - times[IDLE] - times[IOWAIT];

	/* If no clock tick has passed, the last value stands. */
	set_percent(meter, busy - (double)meter->counts[0], total - (double)meter->counts[1]);
	meter->counts[0] = (uint64_t)busy;
	meter->counts[1] = (uint64_t)total;
	return true;
}

static bool read_load(struct meter *meter)
{
	const size_t index =
		strcmp(meter->argument, "15") == 0 ? 2 : strcmp(meter->argument, "5") == 0;
	double loads[3];

	if (!read_numbers("/proc/loadavg", "", loads, COUNT_OF(loads)) ||
	    (!index && *meter->argument && strcmp(meter->argument, "1") != 0))
		return false;
	meter->fresh.text = message_format("%.2f", loads[index]);
	meter->fresh.number = loads[index];
	return true;
}

static bool read_temperature(struct meter *meter)
{
	double millidegrees;

	if (!read_numbers(meter->sensor.text, "", &millidegrees, 1)) {
		meter->sensor = temperature_find_sensor(meter->argument);
		if (!read_numbers(meter->sensor.text, "", &millidegrees, 1))
			return false;
	}
	if (is_named(meter, "temp_f"))
		return set_whole(meter, millidegrees * 9 / 5000 + 32);
	return set_whole(meter, millidegrees / 1000);
}

static bool read_memory(struct meter *meter)
{
	double total_kib, available_kib;
	size_t length;
	char *text = file_read("/proc/meminfo", PROC_FILE_MAX, &length);
	const bool has_both = find_numbers(text, "MemTotal:", &total_kib, 1) &&
			      find_numbers(text, "MemAvailable:", &available_kib, 1);

	free(text);
	if (!has_both)
		return false;

	const uint64_t size = (uint64_t)total_kib * 1024;
	const uint64_t used = size - MIN(size, (uint64_t)available_kib * 1024);

	if (is_named(meter, "mem"))
		return set_percent(meter, (double)used, (double)size);
	return set_size(meter, is_named(meter, "mem_used") ? used : size, size, false);
}

static bool read_disk(struct meter *meter)
{
	struct disk_space disk;

	if (!disk_measure(*meter->argument ? meter->argument : "/", &disk))
		return false;
	if (is_named(meter, "disk"))
		return set_whole(meter, disk.percent_used);
	if (is_named(meter, "disk_used"))
		return set_size(meter, disk.used_bytes, disk.size_bytes, true);
	if (is_named(meter, "disk_free"))
		return set_size(meter, disk.free_bytes, disk.size_bytes, true);
	return set_size(meter, disk.size_bytes, disk.size_bytes, true);
}

/* Keeps whole letters of valid UTF-8, because one stray byte could make a row pass for Latin-1. */
static void set_text(struct meter *meter, const char *line)
{
	struct message *text = &meter->fresh.text;
	letter_t letters[sizeof(text->text)];
	char clean[TEXT_SIZE];
	size_t size = 0;

	input_clean(clean, line, ENCODING_AUTO);

	const size_t count = text_decode(clean, ENCODING_AUTO, letters, COUNT_OF(letters));

	*text->text = '\0';
	for (size_t i = 0; i < count && size + LETTER_UTF8_SIZE <= sizeof(text->text); i++)
		size += letter_to_utf8(letters[i], text->text + size);
}

/*
 * Reads once, so the file may be a large log or a device without an end. A FIFO is waited for until
 * it is written to or removed. Returns -1 on failure.
 */
static ssize_t read_start(const char *path, uint8_t *bytes, size_t room)
{
	const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
	struct pollfd file = { .fd = fd, .events = POLLIN };
	struct stat status;

	if (fd < 0)
		return -1;
	while (poll(&file, 1, MS_PER_S) == 0 && fstat(fd, &status) == 0 && status.st_nlink)
		continue;

	const ssize_t size = file.revents ? read(fd, bytes, room) : -1;

	close(fd);
	return size;
}

static bool read_file(struct meter *meter)
{
	uint8_t bytes[1024];
	size_t length;
	const ssize_t size = read_start(meter->argument, bytes, sizeof(bytes));
	char *text = size < 0 ? NULL : file_decode(bytes, (size_t)size, &length), *cursor = text;

	if (!text)
		return false;
	set_text(meter, file_trim(file_take_line(&cursor)));
	free(text);

	/* The number may be one such as 340k, or be followed by a unit, as in 42% or 21.5°C. */
	struct message number = meter->fresh.text;

	number.text[strspn(number.text, "0123456789+-.,")] = '\0';
	if (!args_parse_quantity(meter->fresh.text.text, &meter->fresh.number) &&
	    !args_parse_number(number.text, &meter->fresh.number))
		meter->fresh.number = NAN;
	meter->fresh.full = 100;
	return true;
}

static bool read_uptime(struct meter *meter)
{
	double seconds;

	if (!read_numbers("/proc/uptime", "", &seconds, 1))
		return false;

	const long minutes = (long)(seconds / 60), hours = minutes / 60;

	if (hours >= 24)
		meter->fresh.text = message_format("%ldd%ldh", hours / 24, hours % 24);
	else if (hours)
		meter->fresh.text = message_format("%ldh%ldm", hours, minutes % 60);
	else
		meter->fresh.text = message_format("%ldm", minutes);
	return true;
}

static bool read_clock(struct meter *meter)
{
	const time_t now = (time_t)(clock_wall_ms() / MS_PER_S);
	/* The format is the user's, and a direct call would draw a compiler warning for that. */
	size_t (*const format)(char *, size_t, const char *, const struct tm *) = strftime;

	return format(meter->fresh.text.text, sizeof(meter->fresh.text.text),
		      *meter->argument ? meter->argument : meter->type->usual_format,
		      localtime(&now));
}

/* Formats a rate in at most four cells, such as 999, 1.2k, 340k or 12M. */
static struct message format_rate(double bytes)
{
	const char *unit = " kMGT";

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1000;
	return *unit == ' ' ? message_format("%.0f", bytes)
			    : message_format("%.*f%c", bytes < 9.95, bytes, *unit);
}

/* The meters rx and tx have the names of their counters in sysfs. */
static bool read_traffic(struct meter *meter)
{
	const struct message interface = *meter->argument ? message_format("%s", meter->argument)
							  : network_default_interface();
	const struct message path = message_format("/sys/class/net/%s/statistics/%s_bytes",
						   interface.text, meter->type->name);
	const int64_t now_us = clock_now_us();
	double bytes;

	if (!read_numbers(path.text, "", &bytes, 1))
		return false;

	const bool is_same_counter = strcmp(path.text, meter->sensor.text) == 0;
	const double added = is_same_counter ? MAX(0, bytes - (double)meter->counts[0]) : 0;

	meter->fresh.number = added * US_PER_S / (double)MAX(1, now_us - meter->read_us);
	meter->fresh.text = format_rate(meter->fresh.number);
	meter->sensor = path;
	meter->counts[0] = (uint64_t)bytes;
	meter->read_us = now_us;
	return true;
}

static const char mounted[] = ", and that it is mounted";
static const char readable[] = " and permissions, and note that a service has a /tmp of its own";

const struct meter_type meter_types[] = {
	{ "host", read_host, .kind = FIGURE_TEXT },
	{ "ip", read_ip, FIGURE_TEXT, .argument = ARGUMENT_OPTIONAL },
	{ "ip_head", read_ip, FIGURE_TEXT, .argument = ARGUMENT_OPTIONAL },
	{ "ip_tail", read_ip, FIGURE_TEXT, .argument = ARGUMENT_OPTIONAL },
	{ "ip_or_host", read_ip_or_host, .kind = FIGURE_TEXT },
	{ "cpu", read_cpu, FIGURE_PERCENT, .is_rate = true },
	{ "load", read_load, FIGURE_NUMBER, ARGUMENT_OPTIONAL,
	  .advice = ", which may be 1, 5 or 15" },
	{ "temp", read_temperature, FIGURE_NUMBER, ARGUMENT_OPTIONAL, .wait_ms = SENSOR_WAIT_MS },
	{ "temp_f", read_temperature, FIGURE_NUMBER, ARGUMENT_OPTIONAL, .wait_ms = SENSOR_WAIT_MS },
	{ "mem", read_memory, .kind = FIGURE_PERCENT },
	{ "mem_used", read_memory, .kind = FIGURE_SIZE },
	{ "mem_size", read_memory, .kind = FIGURE_SIZE },
	{ "disk", read_disk, FIGURE_PERCENT, ARGUMENT_OPTIONAL, JOB_WAIT_MS, .advice = mounted },
	{ "disk_used", read_disk, FIGURE_SIZE, ARGUMENT_OPTIONAL, JOB_WAIT_MS, .advice = mounted },
	{ "disk_free", read_disk, FIGURE_SIZE, ARGUMENT_OPTIONAL, JOB_WAIT_MS, .advice = mounted },
	{ "disk_size", read_disk, FIGURE_SIZE, ARGUMENT_OPTIONAL, JOB_WAIT_MS, .advice = mounted },
	{ "uptime", read_uptime, .kind = FIGURE_TEXT },
	{ "time", read_clock, FIGURE_TEXT, ARGUMENT_OPTIONAL, .usual_format = "%H:%M" },
	{ "date", read_clock, FIGURE_TEXT, ARGUMENT_OPTIONAL, .usual_format = "%Y-%m-%d" },
	{ "rx", read_traffic, FIGURE_NUMBER, ARGUMENT_OPTIONAL, .is_rate = true },
	{ "tx", read_traffic, FIGURE_NUMBER, ARGUMENT_OPTIONAL, .is_rate = true },
	{ "file", read_file, FIGURE_NUMBER, ARGUMENT_PATH, JOB_WAIT_MS, .advice = readable },
	{ 0 },
};
