/* The panel's thread, and the state that it shares with the rest of the daemon. */
#include "panel/panel.h"

#include "base/log.h"
#include "base/thread.h"
#include "common/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { GLASS_EVENT = UINT8_MAX, FRAME_TIMEOUT_MS = 10000, AWAITED_MAX_MS = 3000 };

/* On a healthy bus, a piece of work takes at most this time plus this many of the bus's pauses. */
enum { WORK_MAX_MS = 1000, WORK_MAX_PAUSES = 100 };

struct panel {
	struct hardware_settings settings; /* the newest; the thread has its own copy */
	bool restarts_slowly;		   /* a reload has set up a display on a serial port */
	pthread_t thread;
	_Atomic int reference_count;
	_Atomic bool followed;
	int wake_fd;
	int event_fds[2]; /* a pipe, with a byte for each key's number or GLASS_EVENT */

	pthread_mutex_t lock; /* guards the members from here to busy_since_us */
	bool stopping;
	/* While a new worker waits here for the thread, the old worker reports nothing. */
	struct worker *next_worker;
	bool has_frame; /* a frame has been drawn for the newest settings */
	struct frame frame;
	uint64_t frame_number;
	struct glass glass;
	struct panel_status status;
	int64_t busy_since_us; /* 0 while the thread waits for work */

	struct worker *worker; /* the thread's own */
};

static void post_event(const struct panel *panel, uint8_t event)
{
	if (write(panel->event_fds[1], &event, 1) != 1)
		log_warning("a key press was lost, because the daemon is too busy");
}

static void destroy(struct panel *panel)
{
	worker_destroy(panel->worker);
	worker_destroy(panel->next_worker);
	if (panel->wake_fd >= 0)
		close(panel->wake_fd);
	for (size_t i = 0; i < COUNT_OF(panel->event_fds) && panel->event_fds[i] >= 0; i++)
		close(panel->event_fds[i]);
	free(panel);
}

/* A thread that is stuck in the kernel outlasts panel_stop(), so the last user frees the panel. */
static void release(struct panel *panel)
{
	if (--panel->reference_count == 0)
		destroy(panel);
}

/* Sleeps until there is work. If a key has moved, the worker's keys become due. */
static void await_work(struct panel *panel)
{
	struct pollfd fds[1 + KEYS_MAX] = { { panel->wake_fd, POLLIN, 0 } };
	const size_t count = 1 + worker_key_fds(panel->worker, &fds[1]);
	const int64_t due_ns = worker_due_ns(panel->worker), left_ns = due_ns - clock_now_ns();
	const struct timespec timeout = clock_timespec(MAX(left_ns, 0));
	eventfd_t wakings;

	ppoll(fds, count, due_ns == NEVER ? NULL : &timeout, NULL);
	if (fds[0].revents)
		eventfd_read(panel->wake_fd, &wakings);
	for (size_t i = 1; i < count; i++)
		if (fds[i].revents)
			panel->worker->keys_due_ns = 0;
}

/*
 * Takes any new settings, and the newest frame if it is newer than *frame_number. Returns false
 * when it is time to stop.
 */
static bool begin_work(struct panel *panel, uint64_t *frame_number)
{
	struct worker *old = panel->worker;

	pthread_mutex_lock(&panel->lock);
	panel->busy_since_us = clock_now_us();
	if (panel->next_worker)
		panel->worker = panel->next_worker;
	panel->next_worker = NULL;
	if (panel->has_frame && panel->frame_number != *frame_number) {
		panel->worker->driver->frame = panel->frame;
		*frame_number = panel->frame_number;
	}

	const bool goes_on = !panel->stopping;

	pthread_mutex_unlock(&panel->lock);
	if (panel->worker != old)
		worker_open(panel->worker, old);
	return goes_on;
}

static void publish_glass(struct panel *panel, uint64_t frame_number)
{
	struct glass glass;

	worker_describe(panel->worker, &glass);
	glass.frame_number = frame_number;
	pthread_mutex_lock(&panel->lock);
	if (!panel->next_worker) {
		panel->glass = glass;
		worker_status(panel->worker, &panel->status);
	}
	if (panel->followed)
		post_event(panel, GLASS_EVENT);
	pthread_mutex_unlock(&panel->lock);
}

static void end_work(struct panel *panel, uint32_t presses)
{
	pthread_mutex_lock(&panel->lock);

	const bool was_online = panel->status.online;

	panel->busy_since_us = 0;
	if (!panel->next_worker) {
		worker_status(panel->worker, &panel->status);
		for (unsigned key = 0; key < KEYS_MAX; key++)
			if (presses >> key & 1)
				post_event(panel, (uint8_t)key);
	}
	if (panel->followed && was_online && !panel->status.online)
		post_event(panel, GLASS_EVENT);
	pthread_mutex_unlock(&panel->lock);
}

static void *run(void *argument)
{
	struct panel *panel = argument;
	uint64_t frame_number = 0;

	pthread_setname_np(pthread_self(), "panel");
	for (bool goes_on = true; goes_on;) {
		const uint64_t shown = frame_number;

		await_work(panel);
		goes_on = begin_work(panel, &frame_number);
		if (frame_number != shown) {
			worker_show(panel->worker);
			publish_glass(panel, frame_number);
		}
		end_work(panel, goes_on ? worker_step(panel->worker) : 0);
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
	panel->worker = worker_create(settings);
	panel->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	panel->event_fds[0] = -1;
	if (panel->wake_fd < 0 || pipe2(panel->event_fds, O_CLOEXEC | O_NONBLOCK)) {
		error = errno;
	} else if (!panel->worker) {
		error = ENOMEM;
	} else {
		worker_open(panel->worker, NULL);
		worker_status(panel->worker, &panel->status);
		panel->reference_count = 2;
		error = thread_start(&panel->thread, run, panel);
		if (!error)
			return panel;
	}
	destroy(panel);
	errno = error;
	return NULL;
}

bool panel_configure(struct panel *panel, const struct hardware_settings *settings)
{
	if (memcmp((const void *)settings, (const void *)&panel->settings, sizeof(*settings)) == 0)
		return true;

	struct worker *worker = worker_create(settings);

	if (!worker)
		return false;
	panel->settings = *settings;
	panel->restarts_slowly = settings->bus.type->link == LINK_SERIAL;
	pthread_mutex_lock(&panel->lock);
	worker_destroy(panel->next_worker);
	panel->next_worker = worker;
	panel->has_frame = false;
	panel->frame = worker->driver->frame;
	panel->glass.frame_number = 0;
	worker_status(worker, &panel->status);
	/* Waiting presses are dropped, because the new settings number the keys differently. */
	while (panel_next_key(panel))
		continue;
	if (panel->followed)
		post_event(panel, GLASS_EVENT);
	pthread_mutex_unlock(&panel->lock);
	eventfd_write(panel->wake_fd, 1);
	return true;
}

static int64_t work_max_ms(const struct panel *panel)
{
	return WORK_MAX_MS + (int64_t)WORK_MAX_PAUSES * panel->settings.bus.pause_ms;
}

void panel_stop(struct panel *panel)
{
	const struct timespec deadline =
		clock_timespec((clock_wall_ms() + work_max_ms(panel)) * NS_PER_MS);

	pthread_mutex_lock(&panel->lock);
	panel->stopping = true;
	pthread_mutex_unlock(&panel->lock);
	eventfd_write(panel->wake_fd, 1);
	if (pthread_timedjoin_np(panel->thread, NULL, &deadline))
		pthread_detach(panel->thread);
	release(panel);
}

const struct hardware_settings *panel_settings(const struct panel *panel)
{
	return &panel->settings;
}

uint64_t panel_show(struct panel *panel, const struct frame *frame)
{
	/* The panel's thread never writes these members, so they can be read without the lock. */
	if (panel->has_frame && memcmp(frame, &panel->frame, sizeof(*frame)) == 0)
		return panel->frame_number;
	pthread_mutex_lock(&panel->lock);
	panel->has_frame = true;
	panel->frame = *frame;
	panel->frame_number++;
	pthread_mutex_unlock(&panel->lock);
	eventfd_write(panel->wake_fd, 1);
	return panel->frame_number;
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

/* A worker that is never opened has a driver that only works out what it would show. */
bool panel_preview(const struct panel *panel, struct glass *glass)
{
	struct worker *worker = worker_create(&panel->settings);

	if (!worker)
		return false;
	worker->driver->frame = panel->frame;
	worker->ops->show(worker->driver);
	worker_describe(worker, glass);
	worker_destroy(worker);
	return true;
}

int64_t panel_awaited_until_us(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);

	const int64_t began_us = panel->busy_since_us ? panel->busy_since_us : clock_now_us();
	const bool is_ready =
		panel->status.online && (panel->glass.frame_number || !panel->restarts_slowly);

	pthread_mutex_unlock(&panel->lock);
	return is_ready ? began_us + MIN(work_max_ms(panel), AWAITED_MAX_MS) * US_PER_MS : 0;
}

void panel_status(struct panel *panel, struct panel_status *status)
{
	pthread_mutex_lock(&panel->lock);
	*status = panel->status;
	pthread_mutex_unlock(&panel->lock);
}

int64_t panel_busy_us(struct panel *panel)
{
	pthread_mutex_lock(&panel->lock);

	const int64_t since_us = panel->busy_since_us;

	pthread_mutex_unlock(&panel->lock);
	return since_us ? clock_now_us() - since_us : 0;
}

bool panel_wait_for(struct panel *panel, uint64_t frame_number)
{
	struct pollfd news = { .fd = panel->event_fds[0], .events = POLLIN };
	struct panel_status status;
	struct glass glass;

	panel_follow_glass(panel, true);
	for (panel_glass(panel, &glass); glass.frame_number < frame_number;
	     panel_glass(panel, &glass)) {
		if (poll(&news, 1, FRAME_TIMEOUT_MS) <= 0) {
			log_error("the bus does not answer");
			return false;
		}
		panel_next_key(panel);
	}
	panel_status(panel, &status);
	return status.online && !status.miswired;
}
