/* Runs the driver, the keys and the lights on the panel's thread, and retries a failed bus. */
#include "panel/worker.h"

#include "base/log.h"
#include "bus/wear_limit.h"
#include "common/clock.h"

#include <string.h>

#define BACK_OFF_MIN_NS (25 * NS_PER_MS)
#define BACK_OFF_MAX_NS (2 * NS_PER_S)
/* A loose wire makes many short outages, which are logged no more often than this. */
#define QUIET_NS (30 * NS_PER_S)

static void log_outage(struct worker *worker, const char *problem, int64_t now_ns)
{
	const bool lasts = worker->back_off_ns == BACK_OFF_MAX_NS;

	if (!worker->outage_logged && (now_ns >= worker->quiet_until_ns || lasts)) {
		if (worker->has_failed)
			log_forget_repeats();
		worker->outage_logged = true;
		worker->quiet_until_ns = now_ns + QUIET_NS;
	}
	/* The log drops repeats, so this adds a line only when the cause changes. */
	if (worker->outage_logged)
		log_error("%s. Retrying until it works", problem);
}

/* Returns true if the bus has no error. Otherwise it logs the outage and schedules a retry. */
static bool check_bus(struct worker *worker)
{
	const char *problem = bus_problem(worker->bus);

	if (!problem)
		return true;

	const int64_t now_ns = clock_now_ns();

	wear_limit_doubt();
	worker->back_off_ns = CLAMP(2 * worker->back_off_ns, BACK_OFF_MIN_NS, BACK_OFF_MAX_NS);
	worker->retry_due_ns = now_ns + worker->back_off_ns;
	log_outage(worker, problem, now_ns);
	worker->driver->running = false;
	worker->has_failed = true;
	worker->bus_errors++;
	return false;
}

struct worker *worker_create(const struct hardware_settings *settings)
{
	struct worker *worker = calloc(1, sizeof(*worker));

	if (!worker)
		return NULL;
	worker->settings = *settings;
	lights_init(&worker->lights, &worker->settings);
	worker->ops = driver_for(&settings->display);
	worker->bus = bus_create(&worker->settings.bus);
	worker->driver = calloc(1, worker->ops->size);
	if (!worker->bus || !worker->driver) {
		worker_destroy(worker);
		return NULL;
	}
	worker->driver->settings = &worker->settings;
	worker->driver->bus = worker->bus;
	frame_clear(&worker->driver->frame, settings->display.cols, settings->display.rows);
	worker->ops->init(worker->driver);
	return worker;
}

void worker_destroy(struct worker *worker)
{
	if (!worker)
		return;
	lights_finish(&worker->lights);
	free(worker->driver);
	bus_destroy(worker->bus);
	free(worker);
}

/* Keeps the old worker's bus open, so that its GPIO lines stay held and its port is not reset. */
static void keep_bus(struct worker *worker, struct worker *old)
{
	bus_destroy(worker->bus);
	worker->bus = worker->driver->bus = old->bus;
	worker->bus->settings = &worker->settings.bus;
	worker->bus->transfers = worker->bus->device_calls = 0;
	worker->stuck_keys = old->stuck_keys;
	old->bus = NULL;
}

void worker_open(struct worker *worker, struct worker *old)
{
	const bool keeps_bus =
		old && !bus_problem(old->bus) &&
		memcmp((const void *)&old->settings.bus, (const void *)&worker->settings.bus,
		       sizeof(worker->settings.bus)) == 0;

	if (keeps_bus)
		keep_bus(worker, old);
	else if (old)
		bus_take_over(worker->bus, old->bus);
	lights_open(&worker->lights, old ? &old->lights : NULL);
	worker_destroy(old);
	problem_end(PROBLEM_WIRING, NULL);
	wear_limit_doubt();
	if (keeps_bus)
		return;
	problem_end(PROBLEM_KEYS, NULL);
	bus_open(worker->bus);
	check_bus(worker);
}

static void schedule_keys(struct worker *worker, int64_t now_ns)
{
	const int64_t period_ns = bus_key_period_ns(worker->bus);

	worker->keys_due_ns =
		MIN(keypad_due_ns(&worker->keypad), period_ns ? now_ns + period_ns : NEVER);
}

static void set_levels(struct worker *worker)
{
	worker->bus->levels_due_ns = NEVER;
	bus_set_levels(worker->bus, worker->driver->frame.levels);
	worker->ops->set_levels(worker->driver);
}

static void set_stuck_keys(struct worker *worker, uint32_t stuck)
{
	const struct bus_settings *bus = worker->bus->settings;
	struct message names = { 0 };

	if (stuck == worker->stuck_keys)
		return;
	worker->stuck_keys = stuck;
	for (size_t key = 0; key < bus->key_count; key++)
		if (stuck >> key & 1)
			message_list(&names, bus->keys[key].name);
	if (stuck)
		problem_begin(
			PROBLEM_KEYS, LEVEL_WARNING,
			"these keys have been down since the start: %s. Check the ! before "
			"their pins, and fit pull-up resistors: some boards have none of their own",
			names.text);
	else
		problem_end(PROBLEM_KEYS,
			    "the keys that were down at the start have been released");
}

static void start_if_due(struct worker *worker)
{
	const char *device = worker->bus->settings->device;

	if (clock_now_ns() < worker->retry_due_ns)
		return;
	if (worker->has_failed)
		bus_open(worker->bus);
	worker->ops->start(worker->driver, worker->has_failed);
	bus_set_levels(worker->bus, worker->driver->frame.levels);
	keypad_init(&worker->keypad,
		    worker->bus->settings->key_count ? bus_read_keys(worker->bus) : 0,
		    !worker->bus->ops->key_period_ns);
	if (!check_bus(worker))
		return;
	wear_limit_confirm();
	set_stuck_keys(worker, worker->keypad.down);
	if (worker->outage_logged)
		log_notice("the module on %s works now",
			   strcmp(device, ANY_USB_PORT) ? device : "USB");
	worker->outage_logged = false;
	worker->driver->running = true;
	worker->back_off_ns = 0;
	worker->recoveries += worker->has_run;
	/* A light chip has most likely been without power too. */
	if (worker->has_run)
		worker->lights.due_ns = 0;
	worker->has_run = true;
	schedule_keys(worker, clock_now_ns());
}

void worker_show(struct worker *worker)
{
	worker->frames++;
	lights_update(&worker->lights, worker->driver->frame.levels);
	if (worker->driver->running)
		set_levels(worker);
	worker->ops->show(worker->driver);
	if (worker->driver->running)
		check_bus(worker);
	else
		start_if_due(worker);
}

static uint32_t read_keys(struct worker *worker)
{
	const uint32_t down = bus_read_keys(worker->bus);
	const int64_t now_ns = clock_now_ns();

	if (!check_bus(worker))
		return 0;

	const uint32_t presses = keypad_sample(&worker->keypad, down, now_ns);

	set_stuck_keys(worker, worker->stuck_keys & worker->keypad.down);
	schedule_keys(worker, now_ns);
	return presses;
}

/* Takes the presses that a display reports one at a time, which keeps their order and number. */
static uint32_t take_press(struct worker *worker)
{
	const int key = worker->ops->next_press(worker->driver);

	worker->keys_due_ns = key < 0 ? NEVER : 0;
	check_bus(worker);
	return key < 0 ? 0 : UINT32_C(1) << key;
}

uint32_t worker_step(struct worker *worker)
{
	const int64_t now_ns = clock_now_ns();

	/* A start without a frame would flash the light, and write levels of 0 to an EEPROM. */
	if (!worker->frames)
		return 0;
	lights_update(&worker->lights, worker->driver->frame.levels);
	if (!worker->driver->running)
		start_if_due(worker);
	if (!worker->driver->running)
		return 0;
	if (now_ns >= worker->bus->levels_due_ns) {
		set_levels(worker);
		/* The setting that the limit on wear held back may be the cursor's shape. */
		worker->ops->show(worker->driver);
	}
	if (now_ns >= worker->driver->repair_due_ns)
		worker->ops->repair(worker->driver);
	if (!check_bus(worker))
		return 0;
	if (worker->ops->next_press)
		return take_press(worker);
	return now_ns >= worker->keys_due_ns ? read_keys(worker) : 0;
}

int64_t worker_due_ns(const struct worker *worker)
{
	const int64_t bus_due_ns = MIN(worker->keys_due_ns, worker->bus->levels_due_ns);
	const int64_t due_ns = worker->driver->running
				       ? MIN(worker->driver->repair_due_ns, bus_due_ns)
				       : worker->retry_due_ns;

	return worker->frames ? MIN(due_ns, worker->lights.due_ns) : NEVER;
}

size_t worker_key_fds(const struct worker *worker, struct pollfd *fds)
{
	const struct bus *bus = worker->bus;

	if (!worker->driver->running)
		return 0;
	if (bus->ops->wakes_panel) {
		fds[0] = (struct pollfd){ .fd = bus->fd, .events = POLLIN };
		return 1;
	}
	for (size_t key = 0; key < bus->settings->key_count; key++)
		fds[key] = (struct pollfd){ .fd = bus_key_fd(bus, key), .events = POLLIN };
	return bus->settings->key_count;
}

void worker_describe(const struct worker *worker, struct glass *glass)
{
	const struct frame *frame = &worker->driver->frame;

	*glass = (struct glass){ .cols = frame->cols,
				 .rows = frame->rows,
				 .cursor = frame->cursor,
				 .backlight = levels_light(frame->levels),
				 .powered = frame->power == POWER_ON };
	worker->ops->describe(worker->driver, glass);
}

void worker_status(const struct worker *worker, struct panel_status *status)
{
	const char *problem = bus_problem(worker->bus);

	*status = (struct panel_status){
		.online = !problem,
		.readable = worker->driver->readable,
		.miswired = worker->bus->miswired,
		.frames = worker->frames,
		.transfers = worker->bus->transfers,
		.device_calls = worker->bus->device_calls,
		.bus_errors = worker->bus_errors,
		.repairs = worker->driver->repairs + worker->recoveries,
		.checks = worker->driver->checks,
	};
	if (problem)
		snprintf(status->problem, sizeof(status->problem), "%s", problem);
}
