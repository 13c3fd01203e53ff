/* The thread, and all that it shares with the rest of the daemon. */
#include "panel/panel.h"

#include "base/thread.h"
#include "common/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { GLASS_EVENT = UINT8_MAX, FRAME_TIMEOUT_MS = 10000 };

/* On a bus with pauses, finishing a frame and drawing the goodbye may add this many pauses. */
enum { STOP_TIMEOUT_MS = 1000, STOP_TIMEOUT_PAUSES = 100 };

struct panel {
	struct hardware_settings settings;
	pthread_t thread;
	_Atomic int reference_count;
	_Atomic bool followed;
	int wake_fd;
	int event_fds[2]; /* a pipe, with a byte for each key's number or GLASS_EVENT */

	pthread_mutex_t lock; /* for all from here to the worker */
	bool stopping;
	struct frame frame;
	uint64_t frame_serial;
	struct glass glass;
	struct panel_status status;
	int64_t busy_since_us; /* 0: waiting */

	struct worker worker; /* the thread's own */
};

static void post_event(const struct panel *panel, uint8_t event)
{
	if (write(panel->event_fds[1], &event, 1) != 1)
		log_warning("a key press was lost, because the daemon is too busy");
}

static void destroy(struct panel *panel)
{
	worker_finish(&panel->worker);
	if (panel->wake_fd >= 0)
		close(panel->wake_fd);
	for (size_t i = 0; i < COUNT_OF(panel->event_fds) && panel->event_fds[i] >= 0; i++)
		close(panel->event_fds[i]);
	free(panel);
}

/* A thread that is stuck in the kernel outlasts panel_stop(), so the last to let go frees it. */
static void release(struct panel *panel)
{
	if (--panel->reference_count == 0)
		destroy(panel);
}

/* Returns whether a key has moved. */
static bool await_work(struct panel *panel, int64_t due_ns)
{
	struct pollfd fds[1 + KEYS_MAX] = { { panel->wake_fd, POLLIN, 0 } };
	const size_t count = 1 + worker_key_fds(&panel->worker, &fds[1]);
	const int64_t left_ns = due_ns - clock_now_ns();
	const struct timespec timeout = clock_timespec(MAX(left_ns, 0));
	int ready = ppoll(fds, count, due_ns == NEVER ? NULL : &timeout, NULL);
	eventfd_t wakings;

	if (fds[0].revents) {
		eventfd_read(panel->wake_fd, &wakings);
		ready--;
	}
	return ready > 0;
}

/* Take the newest frame if it is newer than *serial. False when it is time to stop. */
static bool begin_work(struct panel *panel, uint64_t *serial)
{
	bool goes_on;

	pthread_mutex_lock(&panel->lock);
	panel->busy_since_us = clock_now_us();
	if (panel->frame_serial != *serial)
		panel->worker.driver->frame = panel->frame;
	*serial = panel->frame_serial;
	goes_on = !panel->stopping;
	pthread_mutex_unlock(&panel->lock);
	return goes_on;
}

static void publish_glass(struct panel *panel, uint64_t serial)
{
	const struct frame *frame = &panel->worker.driver->frame;
	struct glass glass = { .serial = serial,
			       .cols = frame->cols,
			       .rows = frame->rows,
			       .cursor = frame->cursor,
			       .backlight = levels_light(frame->levels),
			       .powered = frame->power == POWER_ON };

	panel->worker.ops->describe(panel->worker.driver, &glass);
	pthread_mutex_lock(&panel->lock);
	panel->glass = glass;
	worker_status(&panel->worker, &panel->status);
	if (panel->followed)
		post_event(panel, GLASS_EVENT);
	pthread_mutex_unlock(&panel->lock);
}

static void end_work(struct panel *panel, uint32_t presses)
{
	pthread_mutex_lock(&panel->lock);
	panel->busy_since_us = 0;
	worker_status(&panel->worker, &panel->status);
	pthread_mutex_unlock(&panel->lock);
	for (unsigned key = 0; key < KEYS_MAX; key++)
		if (presses >> key & 1)
			post_event(panel, (uint8_t)key);
}

static void *run(void *argument)
{
	struct panel *panel = argument;
	/* A start without a frame would flash the light, and write levels of 0 to an EEPROM. */
	int64_t due_ns = NEVER;
	uint64_t serial = 0;

	pthread_setname_np(pthread_self(), "panel");
	for (bool goes_on = true; goes_on; due_ns = worker_due_ns(&panel->worker)) {
		const bool key_moved = await_work(panel, due_ns);
		const uint64_t shown = serial;

		goes_on = begin_work(panel, &serial);
		if (serial != shown) {
			worker_show(&panel->worker);
			publish_glass(panel, serial);
		}
		end_work(panel, goes_on ? worker_step(&panel->worker, key_moved) : 0);
	}
	release(panel);
	return NULL;
}

struct panel *panel_start(const struct hardware_settings *settings)
{
	struct panel *panel = calloc(1, sizeof(*panel));
	int error;

	if (!panel)
		return NULL;
	panel->settings = *settings;
	panel->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
	panel->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	panel->event_fds[0] = -1;
	if (panel->wake_fd < 0 || pipe2(panel->event_fds, O_CLOEXEC | O_NONBLOCK)) {
		error = errno;
	} else if (!worker_init(&panel->worker, &panel->settings)) {
		error = ENOMEM;
	} else {
		publish_glass(panel, 0);
		panel->reference_count = 2;
		error = thread_start(&panel->thread, run, panel);
		if (!error)
			return panel;
	}
	destroy(panel);
	errno = error;
	return NULL;
}

void panel_stop(struct panel *panel)
{
	const int64_t timeout_ms =
		STOP_TIMEOUT_MS + (int64_t)STOP_TIMEOUT_PAUSES * panel->settings.bus.pause_ms;
	const struct timespec deadline = clock_timespec((clock_wall_ms() + timeout_ms) * NS_PER_MS);
	const pthread_t thread = panel->thread;

	pthread_mutex_lock(&panel->lock);
	panel->stopping = true;
	pthread_mutex_unlock(&panel->lock);
	eventfd_write(panel->wake_fd, 1);
	if (pthread_timedjoin_np(thread, NULL, &deadline))
		pthread_detach(thread);
	release(panel);
}

const struct hardware_settings *panel_settings(const struct panel *panel)
{
	return &panel->settings;
}

uint64_t panel_show(struct panel *panel, const struct frame *frame)
{
	/* The thread only reads these two, so they can be read here without the lock. */
	if (memcmp(frame, &panel->frame, sizeof(*frame)) == 0)
		return panel->frame_serial;
	pthread_mutex_lock(&panel->lock);
	panel->frame = *frame;
	panel->frame_serial++;
	pthread_mutex_unlock(&panel->lock);
	eventfd_write(panel->wake_fd, 1);
	return panel->frame_serial;
}

int panel_event_fd(const struct panel *panel)
{
	return panel->event_fds[0];
}

void panel_follow_glass(struct panel *panel, bool follow)
{
	panel->followed = follow;
}

const char *panel_next_key(struct panel *panel)
{
	for (uint8_t event; read(panel->event_fds[0], &event, 1) == 1;)
		if (event != GLASS_EVENT)
			return panel->settings.bus.keys[event].name;
	return NULL;
}

void panel_glass(struct panel *panel, struct glass *glass)
{
	pthread_mutex_lock(&panel->lock);
	*glass = panel->glass;
	pthread_mutex_unlock(&panel->lock);
}

void panel_status(struct panel *panel, struct panel_status *status)
{
	pthread_mutex_lock(&panel->lock);
	*status = panel->status;
	pthread_mutex_unlock(&panel->lock);
}

int64_t panel_busy_us(struct panel *panel)
{
	int64_t since_us;

	pthread_mutex_lock(&panel->lock);
	since_us = panel->busy_since_us;
	pthread_mutex_unlock(&panel->lock);
	return since_us ? clock_now_us() - since_us : 0;
}

bool panel_wait_for(struct panel *panel, uint64_t serial)
{
	struct pollfd news = { .fd = panel->event_fds[0], .events = POLLIN };
	struct panel_status status;
	struct glass glass;

	panel_follow_glass(panel, true);
	for (panel_glass(panel, &glass); glass.serial < serial; panel_glass(panel, &glass)) {
		if (poll(&news, 1, FRAME_TIMEOUT_MS) <= 0) {
			log_error("the bus does not answer");
			return false;
		}
		panel_next_key(panel);
	}
	panel_status(panel, &status);
	return status.online && !status.miswired;
}
