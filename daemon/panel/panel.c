/* The thread, and all that it shares with the rest of the daemon. */
#include "panel/panel.h"

#include "base/clock.h"
#include "base/thread.h"
#include "base/util.h"
#include "bus/probe.h"
#include "panel/worker.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { KEY_QUEUE_SIZE = 32 };

#define STOP_PATIENCE_NS NS_PER_S
/* The first frame usually comes at once, and starting with it spares the backlight a flash. */
#define FIRST_FRAME_PATIENCE_NS (50 * NS_PER_MS)

struct panel {
	struct hardware_settings settings;
	pthread_t thread;
	int wake_fd, event_fd;

	pthread_mutex_t lock; /* for all from here to the worker */
	pthread_cond_t on_finished;
	bool stopping, finished, abandoned, followed;
	struct frame frame;
	uint64_t frame_serial;
	struct glass glass;
	struct panel_status status;
	int64_t busy_since_us; /* 0: waiting */
	uint8_t keys[KEY_QUEUE_SIZE];
	size_t first_key, key_count;

	struct worker worker; /* the thread's own */
};

static struct timespec to_timespec(int64_t ns)
{
	return (struct timespec){ (time_t)(ns / NS_PER_S), (long)(ns % NS_PER_S) };
}

static void destroy(struct panel *panel)
{
	worker_finish(&panel->worker);
	if (panel->wake_fd >= 0)
		close(panel->wake_fd);
	if (panel->event_fd >= 0)
		close(panel->event_fd);
	pthread_cond_destroy(&panel->on_finished);
	pthread_mutex_destroy(&panel->lock);
	free(panel);
}

/* Returns whether a key has moved. */
static bool await_work(struct panel *panel, int64_t due_ns)
{
	struct pollfd fds[1 + KEYS_MAX] = { { panel->wake_fd, POLLIN, 0 } };
	const size_t count = 1 + worker_key_fds(&panel->worker, &fds[1]);
	const int64_t left_ns = due_ns - clock_now_ns();
	const struct timespec timeout = to_timespec(MAX(left_ns, 0));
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
		panel->worker.module.frame = panel->frame;
	*serial = panel->frame_serial;
	goes_on = !panel->stopping;
	pthread_mutex_unlock(&panel->lock);
	return goes_on;
}

static void publish_glass(struct panel *panel, uint64_t serial)
{
	const struct module *module = &panel->worker.module;
	struct glass glass;

	painter_describe(&module->painter, &module->frame, module->bus, &glass);
	glass.serial = serial;
	pthread_mutex_lock(&panel->lock);
	panel->glass = glass;
	worker_status(&panel->worker, &panel->status);
	if (panel->followed)
		eventfd_write(panel->event_fd, 1);
	pthread_mutex_unlock(&panel->lock);
}

static void end_work(struct panel *panel, uint32_t presses)
{
	pthread_mutex_lock(&panel->lock);
	panel->busy_since_us = 0;
	worker_status(&panel->worker, &panel->status);
	for (unsigned key = 0; key < KEYS_MAX && panel->key_count < KEY_QUEUE_SIZE; key++)
		if (presses >> key & 1)
			panel->keys[(panel->first_key + panel->key_count++) % KEY_QUEUE_SIZE] =
				(uint8_t)key;
	if (presses)
		eventfd_write(panel->event_fd, 1);
	pthread_mutex_unlock(&panel->lock);
}

static void *run(void *argument)
{
	struct panel *panel = argument;
	int64_t due_ns = clock_now_ns() + FIRST_FRAME_PATIENCE_NS;
	uint64_t serial = 0;
	bool abandoned;

	pthread_setname_np(pthread_self(), "panel");
	for (bool goes_on = true; goes_on; due_ns = worker_due_ns(&panel->worker)) {
		const bool key_moved = await_work(panel, due_ns);
		const uint64_t shown = serial;

		goes_on = begin_work(panel, &serial);
		if (serial != shown) {
			worker_show(&panel->worker);
			publish_glass(panel, serial);
		}
		end_work(panel, goes_on ? worker_tend(&panel->worker, key_moved) : 0);
	}
	pthread_mutex_lock(&panel->lock);
	panel->finished = true;
	abandoned = panel->abandoned;
	pthread_cond_signal(&panel->on_finished);
	pthread_mutex_unlock(&panel->lock);
	if (abandoned)
		destroy(panel);
	return NULL;
}

static void init_locking(struct panel *panel)
{
	pthread_condattr_t attributes;

	pthread_mutex_init(&panel->lock, NULL);
	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&panel->on_finished, &attributes);
	pthread_condattr_destroy(&attributes);
}

struct panel *panel_start(const struct hardware_settings *settings)
{
	struct panel *panel = calloc(1, sizeof(*panel));
	int error;

	if (!panel)
		return NULL;
	panel->settings = *settings;
	init_locking(panel);
	panel->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	panel->event_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (panel->wake_fd < 0 || panel->event_fd < 0) {
		error = errno;
	} else if (!worker_init(&panel->worker, &panel->settings)) {
		error = ENOMEM;
	} else {
		publish_glass(panel, 0);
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
	const struct timespec deadline = to_timespec(clock_now_ns() + STOP_PATIENCE_NS);
	const pthread_t thread = panel->thread;
	bool finished;

	pthread_mutex_lock(&panel->lock);
	panel->stopping = true;
	eventfd_write(panel->wake_fd, 1);
	while (!panel->finished &&
	       pthread_cond_timedwait(&panel->on_finished, &panel->lock, &deadline) != ETIMEDOUT)
		continue;
	finished = panel->finished;
	/* A thread that is stuck in the kernel cleans up after itself, if it ever comes back. */
	panel->abandoned = !finished;
	pthread_mutex_unlock(&panel->lock);
	if (finished) {
		pthread_join(thread, NULL);
		destroy(panel);
	} else {
		pthread_detach(thread);
	}
}

uint64_t panel_show(struct panel *panel, const struct frame *frame)
{
	uint64_t serial;

	pthread_mutex_lock(&panel->lock);
	panel->frame = *frame;
	serial = ++panel->frame_serial;
	pthread_mutex_unlock(&panel->lock);
	eventfd_write(panel->wake_fd, 1);
	return serial;
}

int panel_event_fd(const struct panel *panel)
{
	return panel->event_fd;
}

void panel_follow_glass(struct panel *panel, bool follow)
{
	pthread_mutex_lock(&panel->lock);
	panel->followed = follow;
	pthread_mutex_unlock(&panel->lock);
}

bool panel_next_key(struct panel *panel, char name[NAME_SIZE])
{
	bool found;

	pthread_mutex_lock(&panel->lock);
	found = panel->key_count > 0;
	if (found) {
		memcpy(name, panel->settings.bus.keys[panel->keys[panel->first_key]].name,
		       NAME_SIZE);
		panel->first_key = (panel->first_key + 1) % KEY_QUEUE_SIZE;
		panel->key_count--;
	}
	pthread_mutex_unlock(&panel->lock);
	return found;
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

bool panel_probe(const struct hardware_settings *settings, FILE *out)
{
	return bus_probe(settings, out);
}
