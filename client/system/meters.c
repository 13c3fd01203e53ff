#include "client/system/meters.h"

#include "client/cli.h"
#include "client/system/disk.h"
#include "client/system/network.h"
#include "client/system/temperature.h"
#include "common/clock.h"
#include "common/file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PROC_FILE_MAX = 1 << 20, DISK_TIMEOUT_MS = 200 };

/* The numbers that follow a text in a file. False if there are fewer. */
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

/* On a thread, because a hung mount never answers. It is asked again only once it has. */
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
	else
		meter->value = hours ? message_format("%ldh%ldm", hours, minutes % 60)
				     : message_format("%ldm", minutes);
	return true;
}

static bool format_time(struct meter *meter, const char *usual_format)
{
	const time_t now = (time_t)(clock_wall_ms() / MS_PER_S);
	/* The format is the user's, which a direct call would warn of. */
	size_t (*const format)(char *, size_t, const char *, const struct tm *) = strftime;

	return format(meter->value.text, sizeof(meter->value.text),
		      *meter->argument ? meter->argument : usual_format, localtime(&now));
}

static bool read_time(struct meter *meter)
{
	return format_time(meter, "%H:%M");
}

static bool read_date(struct meter *meter)
{
	return format_time(meter, "%Y-%m-%d");
}

/* In at most four cells: 999, 1.2k, 340k, 12M. */
static struct message format_rate(double bytes)
{
	const char *unit = " kMGT";

	for (; bytes >= 999.5 && unit[1]; unit++)
		bytes /= 1000;
	return *unit == ' ' ? message_format("%.0f", bytes)
			    : message_format("%.*f%c", bytes < 9.95, bytes, *unit);
}

static bool read_traffic(struct meter *meter, const char *counter)
{
	const struct message interface = *meter->argument ? message_format("%s", meter->argument)
							  : network_default_interface();
	const struct message path =
		message_format("/sys/class/net/%s/statistics/%s", interface.text, counter);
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

static bool read_received(struct meter *meter)
{
	return read_traffic(meter, "rx_bytes");
}

static bool read_sent(struct meter *meter)
{
	return read_traffic(meter, "tx_bytes");
}

const struct meter_type meter_types[] = {
	{ "host", read_host, false, false },
	{ "ip", read_ip, true, false },
	{ "cpu", read_cpu, false, true },
	{ "load", read_load, true, false },
	{ "temp", read_temperature, true, false },
	{ "mem", read_memory, false, false },
	{ "disk", read_disk, true, false },
	{ "uptime", read_uptime, false, false },
	{ "time", read_time, true, false },
	{ "date", read_date, true, false },
	{ "rx", read_received, true, true },
	{ "tx", read_sent, true, true },
	{ 0 },
};
