#include "client/system/meter.h"

#include "client/cli.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

/* FIRST_INTERVAL_MS is the time between the first two readings of a rate. */
enum { METERS_MAX = 128, FIRST_INTERVAL_MS = 250 };

static struct meter *meters;
static size_t used_count;

struct meter *meter_use(const struct meter_type *type, const char *argument,
			struct message *problem)
{
	struct meter **link = &meters, *meter;

	while ((meter = *link) && (meter->type != type || strcmp(meter->argument, argument) != 0))
		link = &meter->next;
	if (meter && meter->is_used)
		return meter;
	if (used_count == METERS_MAX || strlen(argument) >= sizeof(meter->argument)) {
		*problem = message_format(
			"the limits are %d different values, and %zu bytes in an argument",
			METERS_MAX, sizeof(meter->argument) - 1);
		return NULL;
	}
	if (!meter) {
		meter = *link = cli_require_memory(calloc(1, sizeof(*meter)));
		meter->type = type;
		snprintf(meter->argument, sizeof(meter->argument), "%s", argument);
	}
	meter->is_used = true;
	used_count++;
	return meter;
}

void meters_release(void)
{
	for (struct meter *meter = meters; meter; meter = meter->next)
		meter->is_used = false;
	used_count = 0;
}

void meters_free_unused(void)
{
	for (struct meter **link = &meters, *meter; (meter = *link);) {
		if (!meter->is_used && job_destroy(&meter->job)) {
			*link = meter->next;
			free(meter);
		} else {
			link = &meter->next;
		}
	}
}

static void read_fresh(void *context)
{
	struct meter *meter = context;

	meter->fresh.is_known = meter->type->read(meter);
}

/* A job that is late leaves the last reading in view, but only until the next update. */
static void start_job(struct meter *meter)
{
	if (meter->job.is_running)
		meter->shown = job_finish(&meter->job) ? meter->fresh : (struct reading){ 0 };
	job_start(&meter->job, read_fresh, meter, meter->type->wait_ms);
	meter->shown.is_known &= meter->job.is_running;
}

static void finish_reading(struct meter *meter)
{
	const struct meter_type *type = meter->type;
	const struct reading *shown = &meter->shown;

	if (!type->wait_ms)
		read_fresh(meter);
	if (!type->wait_ms || job_finish(&meter->job))
		meter->shown = meter->fresh;
	if (!shown->is_known && !meter->was_unknown && *meter->argument)
		cli_warn("{%s:%s} cannot be read, so it shows as -; check its name%s", type->name,
			 meter->argument, type->advice ? type->advice : "");
	meter->was_unknown = !shown->is_known;
	memmove(meter->history, meter->history + 1, (HISTORY_MAX - 1) * sizeof(*meter->history));
	meter->history[HISTORY_MAX - 1] = shown->is_known && shown->number > 0 ? shown->number : 0;
	meter->history_count = MIN(meter->history_count + 1, HISTORY_MAX);
}

/* All jobs start before any is waited for, so that many that hang take no longer than one. */
void meters_read(void)
{
	bool has_new_rate = false;

	for (struct meter *meter = meters; meter; meter = meter->next) {
		if (meter->is_used && meter->type->wait_ms)
			start_job(meter);
		if (meter->is_used && meter->type->is_rate && !meter->history_count)
			has_new_rate |= meter->type->read(meter);
	}
	if (has_new_rate)
		poll(NULL, 0, FIRST_INTERVAL_MS);
	for (struct meter *meter = meters; meter; meter = meter->next)
		if (meter->is_used)
			finish_reading(meter);
}

struct scale meter_scale(const struct meter *meter, size_t count)
{
	static const int steps[] = { 1, 2, 5, 10, 20, 50, 100, 200, 500 };
	const size_t last = COUNT_OF(steps) - 1;
	const bool is_size = meter->type->kind == FIGURE_SIZE;
	const char *prefix = is_size ? " KMGTP" : " kMGTP";
	double highest = 0, unit = 1;
	size_t step = 0;

	if (meter->type->kind == FIGURE_PERCENT)
		return (struct scale){ .top = 100 };
	for (size_t i = HISTORY_MAX - count; i < HISTORY_MAX; i++)
		highest = MAX(highest, meter->history[i]);
	for (; highest > steps[last] * unit && prefix[1]; prefix++)
		unit *= is_size ? 1024 : 1000;
	while (highest > steps[step] * unit && step < last)
		step++;
	return (struct scale){ steps[step] * unit,
			       message_format("%d%.*s", steps[step], unit > 1, prefix) };
}
