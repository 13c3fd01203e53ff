/*
 * Reads the machine's figures from /proc, /sys and system calls, without starting a process, and
 * puts them into templates.
 */
#include "client/system/template.h"

#include "client/cli.h"
#include "client/system/sources.h"
#include "common/clock.h"
#include "common/file.h"
#include "common/message.h"

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A meter is one figure with its argument, and whatever must be kept between readings. */
struct meter {
	const struct meter_type *type;
	char argument[256];   /* may be empty */
	struct message value; /* "-" if it cannot be read */
	uint64_t counts[2];   /* at the last reading */
	int64_t read_us;
	struct message sensor; /* the file that the temperature or the count came from */
	struct {
		pthread_t thread;
		bool is_running;
		int percent; /* -1 on failure */
	} disk;
};

struct meter_type {
	const char *name;
	/* This sets the meter's value, and returns false if the figure cannot be read. */
	bool (*read)(struct meter *meter);
	const char *usual_format; /* of a time or a date, for strftime() */
	bool takes_argument;
	bool is_rate; /* a value needs two readings */
};

enum { PROC_FILE_MAX = 1 << 20, DISK_TIMEOUT_MS = 200 };

/*
 * Reads `count` numbers that follow the text `after` in a file. Returns false if there are fewer.
 */
static bool read_numbers(const char *path, const char *after, double *numbers, size_t count)
{
	size_t size;
	char *text = file_read(path, PROC_FILE_MAX, &size);
	char *at = text ? strstr(text, after) : NULL;

	at = at ? at + strlen(after) : NULL;
	for (char *end; at && count--; at = end == at ? NULL : end)
		*numbers++ = strtod(at, &end);
	free(text);
	return at;
}

static bool set_percent(struct meter *meter, double part, double whole)
{
	if (whole > 0)
		meter->value = message_format("%d", (int)(CLAMP(100 * part / whole, 0, 100) + 0.5));
	return whole > 0;
}

static bool read_host(struct meter *meter)
{
	if (gethostname(meter->value.text, sizeof(meter->value.text)))
		return false;
	meter->value.text[strcspn(meter->value.text, ".")] = '\0';
	return true;
}

static bool read_ip(struct meter *meter)
{
	const bool is_first_reading = !*meter->value.text;

	if (is_first_reading && *meter->argument && !network_has_interface(meter->argument))
		cli_warn("{ip:%s} shows \"no network\", because there is no such interface; "
			 "`ip link` lists them",
			 meter->argument);
	if (!network_address(meter->argument, &meter->value))
		meter->value = message_format("no network");
	return true;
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
	meter->value = message_format("%.2f", loads[index]);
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
	meter->value = message_format(
		"%ld", (long)(millidegrees + (millidegrees < 0 ? -500 : 500)) / 1000);
	return true;
}

static bool read_memory(struct meter *meter)
{
	double total, available;

	return read_numbers("/proc/meminfo", "MemTotal:", &total, 1) &&
	       read_numbers("/proc/meminfo", "MemAvailable:", &available, 1) &&
	       set_percent(meter, total - available, total);
}

static void *measure_disk(void *context)
{
	struct meter *meter = context;

	meter->disk.percent = disk_percent_used(*meter->argument ? meter->argument : "/");
	return NULL;
}

/*
 * A thread does the measuring, because a hung mount never answers. No second thread is started
 * until the first has finished.
 */
static bool read_disk(struct meter *meter)
{
	const int64_t timeout_ms = meter->disk.is_running ? 0 : DISK_TIMEOUT_MS;
	const struct timespec deadline = clock_timespec((clock_wall_ms() + timeout_ms) * NS_PER_MS);

	if (!meter->disk.is_running &&
	    pthread_create(&meter->disk.thread, NULL, measure_disk, meter))
		return false;
	meter->disk.is_running = pthread_timedjoin_np(meter->disk.thread, NULL, &deadline);
	return !meter->disk.is_running && meter->disk.percent >= 0 &&
	       set_percent(meter, meter->disk.percent, 100);
}

static bool read_uptime(struct meter *meter)
{
	double seconds;

	if (!read_numbers("/proc/uptime", "", &seconds, 1))
		return false;

	const long minutes = (long)(seconds / 60), hours = minutes / 60;

	if (hours >= 24)
		meter->value = message_format("%ldd%ldh", hours / 24, hours % 24);
	else if (hours)
		meter->value = message_format("%ldh%ldm", hours, minutes % 60);
	else
		meter->value = message_format("%ldm", minutes);
	return true;
}

static bool read_clock(struct meter *meter)
{
	const time_t now = (time_t)(clock_wall_ms() / MS_PER_S);
	/* The format is the user's, and a direct call would draw a compiler warning for that. */
	size_t (*const format)(char *, size_t, const char *, const struct tm *) = strftime;

	return format(meter->value.text, sizeof(meter->value.text),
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

	meter->value = format_rate(added * US_PER_S / (double)MAX(1, now_us - meter->read_us));
	meter->sensor = path;
	meter->counts[0] = (uint64_t)bytes;
	meter->read_us = now_us;
	return true;
}

static const struct meter_type meter_types[] = {
	{ "host", .read = read_host },
	{ "ip", .read = read_ip, .takes_argument = true },
	{ "cpu", .read = read_cpu, .is_rate = true },
	{ "load", .read = read_load, .takes_argument = true },
	{ "temp", .read = read_temperature, .takes_argument = true },
	{ "mem", .read = read_memory },
	{ "disk", .read = read_disk, .takes_argument = true },
	{ "uptime", .read = read_uptime },
	{ "time", .read = read_clock, .usual_format = "%H:%M", .takes_argument = true },
	{ "date", .read = read_clock, .usual_format = "%Y-%m-%d", .takes_argument = true },
	{ "rx", .read = read_traffic, .takes_argument = true, .is_rate = true },
	{ "tx", .read = read_traffic, .takes_argument = true, .is_rate = true },
};

/* FIRST_INTERVAL_MS is the time between the first two readings of a rate. */
enum { METERS_MAX = 64, FIRST_INTERVAL_MS = 250 };

static struct meter meters[METERS_MAX];
static size_t meter_count;

static const struct meter_type *find_type(const char *name)
{
	struct spelling spelling = { .typed = name };

	for (size_t i = 0; i < COUNT_OF(meter_types); i++) {
		if (strcmp(meter_types[i].name, name) == 0)
			return &meter_types[i];
		spelling_offer(&spelling, meter_types[i].name);
	}
	cli_fail(EXIT_USAGE, "unknown value {%s}; %s", name, spelling_advice(&spelling).text);
}

/* Returns the meter for the text between a pair of braces, and adds the meter if it is new. */
static const struct meter *find_meter(const char *field, size_t length)
{
	const size_t name_length = MIN(length, strcspn(field, ":"));
	const struct meter_type *type =
		find_type(message_format("%.*s", (int)name_length, field).text);
	const struct message argument = message_format(
		"%.*s", (int)(length - MIN(length, name_length + 1)), field + name_length + 1);
	struct meter *meter;

	if (*argument.text && !type->takes_argument)
		cli_fail(EXIT_USAGE, "{%s} takes no argument", type->name);
	for (meter = meters; meter < meters + meter_count; meter++)
		if (meter->type == type && strcmp(meter->argument, argument.text) == 0)
			return meter;
	if (meter_count++ == METERS_MAX || strlen(argument.text) >= sizeof(meter->argument))
		cli_fail(EXIT_USAGE,
			 "the limits are %d different values, and %zu bytes in an argument",
			 METERS_MAX, sizeof(meter->argument) - 1);
	meter->type = type;
	memcpy(meter->argument, argument.text, strlen(argument.text));
	return meter;
}

void template_expand(const char *template, char text[TEXT_SIZE])
{
	size_t size = 0;

	for (const char *at = template; *at;) {
		const bool is_doubled_brace = (*at == '{' || *at == '}') && at[1] == *at;
		const char *piece = at, *end = strchr(at, '}');
		size_t length = 1;

		if (*at != '{' || is_doubled_brace) {
			at += 1 + is_doubled_brace;
		} else if (end) {
			piece = find_meter(at + 1, (size_t)(end - at - 1))->value.text;
			length = strlen(piece);
			at = end + 1;
		} else {
			cli_fail(EXIT_USAGE, "\"%s\" has a { with no }; write {{ for a brace",
				 template);
		}
		length = MIN(length, TEXT_SIZE - 1 - size);
		memcpy(text + size, piece, length);
		size += length;
	}
	text[size] = '\0';
}

void template_prepare(const char *template)
{
	char text[TEXT_SIZE];

	template_expand(template, text);
}

void template_read_meters(void)
{
	static size_t read_count;
	bool has_new_rate = false;

	for (struct meter *meter = meters + read_count; meter < meters + meter_count; meter++)
		has_new_rate |= meter->type->is_rate && meter->type->read(meter);
	if (has_new_rate)
		poll(NULL, 0, FIRST_INTERVAL_MS);
	for (size_t i = 0; i < meter_count; i++) {
		struct meter *meter = &meters[i];

		if (meter->type->read(meter))
			continue;
		meter->value = message_format("-");
		if (i >= read_count && *meter->argument)
			cli_warn("{%s:%s} cannot be read, so it shows as -; check its name%s",
				 meter->type->name, meter->argument,
				 strcmp(meter->type->name, "disk") ? ""
								   : ", and that it is mounted");
	}
	read_count = meter_count;
}
