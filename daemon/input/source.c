#include "input/source.h"

#include "base/log.h"
#include "common/clock.h"
#include "common/limits.h"
#include "config/input_keys.h"

#include <errno.h>
#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Events are limited per turn of the loop, so that a flood of them cannot starve the clients. */
enum { EVENTS_PER_TURN = 64, STEPS_PER_EVENT_MAX = 8, NO_AXIS = -1 };
enum { KEY_RELEASED, KEY_PRESSED };

#define PARTIAL_TIMEOUT_US (2 * US_PER_S)

_Static_assert(sizeof(struct input_event) <= INPUT_EVENT_SIZE_MAX, "no room for an input event");

static void press(const struct input_source *source, unsigned code)
{
	source->listener->on_press(source->listener->context, code);
}

static void on_repeat(void *context)
{
	struct input_source *source = context;

	timer_set(&source->repeat, clock_now_us() + KEY_REPEAT_PERIOD_MS * US_PER_MS);
	press(source, source->held_code);
}

/* Keyboards and remotes repeat a held key themselves. For GPIO buttons, a timer does it. */
static void take_key(struct input_source *source, const struct input_event *event)
{
	if (event->value == KEY_RELEASED) {
		if (event->code == source->held_code)
			timer_stop(&source->repeat);
		return;
	}
	source->held_code = event->code;
	if (event->value == KEY_PRESSED && source->evdev &&
	    !libevdev_has_event_type(source->evdev, EV_REP))
		timer_set(&source->repeat, clock_now_us() + KEY_REPEAT_DELAY_MS * US_PER_MS);
	press(source, event->code);
}

/*
 * Returns which axis of this type, EV_REL or EV_ABS, is a knob, or NO_AXIS. A rotary encoder has a
 * single axis, which may have any code. Among several axes, X is a knob unless there is a Y too, as
 * on a mouse.
 */
static int knob_axis(const struct libevdev *evdev, unsigned type)
{
	int axis = NO_AXIS, count = 0;

	if (libevdev_has_event_code(evdev, type, REL_X))
		return libevdev_has_event_code(evdev, type, REL_Y) ? NO_AXIS : REL_X;
	for (int code = 0; code <= libevdev_event_type_get_max(type); code++) {
		if (libevdev_has_event_code(evdev, type, (unsigned)code)) {
			axis = code;
			count++;
		}
	}
	return count == 1 ? axis : NO_AXIS;
}

static bool is_knob(const struct input_source *source, const struct input_event *event)
{
	if (event->type == EV_REL && (event->code == REL_DIAL || event->code == REL_WHEEL))
		return true;
	/*
	 * A pipe does not list its axes, so any relative axis counts. The codes after REL_MISC are
	 * left out, because they repeat a wheel's steps in finer units.
	 */
	if (!source->evdev)
		return event->type == EV_REL && event->code <= REL_MISC;
	return (event->type == EV_REL || event->type == EV_ABS) &&
	       event->code == knob_axis(source->evdev, event->type);
}

static int take_steps(struct input_source *source, const struct input_event *event)
{
	if (event->type == EV_REL)
		return CLAMP(event->value, -STEPS_PER_EVENT_MAX, STEPS_PER_EVENT_MAX) *
		       (event->code == REL_WHEEL ? -1 : 1);

	const int64_t moved = (int64_t)event->value - source->position;
	const int step = (moved > 0) - (moved < 0);

	source->position = event->value;
	/* A jump of over half the range means that the position has wrapped around. */
	return llabs(moved) > libevdev_get_abs_maximum(source->evdev, event->code) / 2 ? -step
										       : step;
}

static void take_event(struct input_source *source, const struct input_event *event)
{
	const int steps = is_knob(source, event) ? take_steps(source, event) : 0;

	if (event->type == EV_KEY)
		take_key(source, event);
	for (int i = 0; i < abs(steps); i++)
		press(source, steps > 0 ? INPUT_CLOCKWISE : INPUT_ANTICLOCKWISE);
}

/* An incomplete event is dropped, because its bytes would misalign every later event. */
static void on_partial_timeout(void *context)
{
	struct input_source *source = context;

	log_warning("dropped %zu bytes that are not a whole event from a pipe of [input] device. "
		    "Write only struct input_event to it, %zu bytes each",
		    source->partial_size, sizeof(struct input_event));
	source->partial_size = 0;
}

static int next_pipe_event(struct input_source *source, struct input_event *event)
{
	const ssize_t size = read(source->fd, source->partial + source->partial_size,
				  sizeof(*event) - source->partial_size);

	if (size < 0)
		return -errno;
	source->partial_size += (size_t)size;
	if (source->partial_size < sizeof(*event)) {
		timer_set(&source->partial_timeout, clock_now_us() + PARTIAL_TIMEOUT_US);
		return -EAGAIN;
	}
	timer_stop(&source->partial_timeout);
	source->partial_size = 0;
	memcpy(event, source->partial, sizeof(*event));
	return 0;
}

/* Returns 0 or a negative errno. */
static int next_event(struct input_source *source, struct input_event *event)
{
	if (!source->evdev)
		return next_pipe_event(source, event);

	const int result = libevdev_next_event(source->evdev, LIBEVDEV_READ_FLAG_NORMAL, event);

	/* Events were lost, perhaps a key's release. The next read skips to the present. */
	if (result == LIBEVDEV_READ_STATUS_SYNC)
		timer_stop(&source->repeat);
	return MIN(result, 0);
}

static void hang_up(struct input_source *source)
{
	if (source->fd < 0)
		return;
	timer_stop(&source->repeat);
	timer_stop(&source->partial_timeout);
	event_del(&source->readable);
	libevdev_free(source->evdev);
	close(source->fd);
	source->fd = -1;
}

static void on_readable(evutil_socket_t fd, short what, void *context)
{
	struct input_source *source = context;
	struct input_event event = { 0 };
	int result = 0;

	(void)fd;
	for (size_t i = 0; i < EVENTS_PER_TURN && !(result = next_event(source, &event)); i++)
		take_event(source, &event);
	/* libevdev may hold events that it has read already. */
	if (!result && source->evdev && libevdev_has_event_pending(source->evdev) > 0)
		event_active(&source->readable, what, 0);
	else if (result && result != -EAGAIN && result != -EINTR)
		hang_up(source);
}

/* Returns 0 or an errno. */
static int start(struct input_source *source, bool is_pipe, bool grabs)
{
	int result = is_pipe ? 0 : libevdev_new_from_fd(source->fd, &source->evdev);

	if (!result && source->evdev && grabs)
		result = libevdev_grab(source->evdev, LIBEVDEV_GRAB);

	const int axis = source->evdev ? knob_axis(source->evdev, EV_ABS) : NO_AXIS;

	if (axis != NO_AXIS)
		source->position = libevdev_get_event_value(source->evdev, EV_ABS, (unsigned)axis);
	if (result)
		return -result;
	return event_add(&source->readable, NULL) ? ENOMEM : 0;
}

struct input_source *input_source_open(const char *path, bool grabs,
				       const struct input_listener *listener)
{
	struct stat status;

	if (stat(path, &status) != 0)
		return NULL;

	/* A pipe is opened for writing too, so that it does not end when its writers leave. */
	const int fd = open(path, (S_ISFIFO(status.st_mode) ? O_RDWR : O_RDONLY) | O_NONBLOCK |
					  O_CLOEXEC | O_NOCTTY);
	struct input_source *source = fd < 0 ? NULL : malloc(sizeof(*source));

	if (!source) {
		if (fd >= 0)
			close(fd);
		return NULL;
	}
	*source = (struct input_source){
		.listener = listener, .device = status.st_dev, .inode = status.st_ino, .fd = fd
	};
	timer_init(&source->repeat, listener->base, on_repeat, source);
	timer_init(&source->partial_timeout, listener->base, on_partial_timeout, source);
	event_assign(&source->readable, listener->base, fd, EV_READ | EV_PERSIST, on_readable,
		     source);

	const int error = start(source, S_ISFIFO(status.st_mode), grabs);

	if (!error)
		return source;
	input_source_close(source);
	errno = error;
	return NULL;
}

void input_source_close(struct input_source *source)
{
	hang_up(source);
	free(source);
}
