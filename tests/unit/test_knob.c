/* Which axes of an input device are a knob. libevdev describes a device that the test makes up. */
#include "unit.h"

#include "common/util.h"
#include "config/input_keys.h"
#include "input/source.h"

#include <errno.h>
#include <libevdev/libevdev.h>

enum { NONE = -1, START = 10 };

static struct libevdev *device;
static struct input_event waiting;

/* These two take the place of the library's, which would ask the kernel. */
int libevdev_new_from_fd(int fd, struct libevdev **dev)
{
	(void)fd;
	*dev = device;
	return 0;
}

int libevdev_next_event(struct libevdev *dev, unsigned flags, struct input_event *ev)
{
	(void)dev, (void)flags;
	*ev = waiting;
	waiting = (struct input_event){ 0 };
	return ev->type ? LIBEVDEV_READ_STATUS_SUCCESS : -EAGAIN;
}

static void count_step(void *context, unsigned code)
{
	*(int *)context += code == INPUT_CLOCKWISE ? 1 : -1;
}

/* The clockwise steps that are heard when the axis moves up by one. The device may have another. */
static int steps_heard(uint16_t type, uint16_t axis, int other_axis)
{
	const struct input_absinfo range = { .value = START, .maximum = 24 };
	struct event_config *config = event_config_new();
	int steps = 0;

	/* epoll refuses /dev/null, which the others take as always readable. */
	event_config_avoid_method(config, "epoll");

	const struct input_listener listener = { event_base_new_with_config(config), count_step,
						 &steps };

	device = libevdev_new();
	libevdev_enable_event_code(device, type, axis, type == EV_ABS ? &range : NULL);
	if (other_axis != NONE)
		libevdev_enable_event_code(device, type, (unsigned)other_axis,
					   type == EV_ABS ? &range : NULL);
	waiting = (struct input_event){ .type = type,
					.code = axis,
					.value = type == EV_ABS ? START + 1 : 1 };

	struct input_source *source = input_source_open("/dev/null", false, &listener);

	assert_non_null(source);
	event_base_loop(listener.base, EVLOOP_ONCE);
	assert_int_equal(waiting.type, 0);
	input_source_close(source);
	event_base_free(listener.base);
	event_config_free(config);
	return steps;
}

static void the_only_axis_is_a_knob(void **state)
{
	static const uint16_t relative[] = { REL_X,	 REL_Y,	   REL_Z,   REL_RZ,
					     REL_HWHEEL, REL_DIAL, REL_MISC };
	static const uint16_t absolute[] = { ABS_X, ABS_Y, ABS_WHEEL };

	(void)state;
	for (size_t i = 0; i < COUNT_OF(relative); i++)
		assert_int_equal(steps_heard(EV_REL, relative[i], NONE), 1);
	for (size_t i = 0; i < COUNT_OF(absolute); i++)
		assert_int_equal(steps_heard(EV_ABS, absolute[i], NONE), 1);
}

static void a_mouse_or_a_joystick_has_no_knob_but_its_wheel(void **state)
{
	(void)state;
	assert_int_equal(steps_heard(EV_REL, REL_X, REL_Y), 0);
	assert_int_equal(steps_heard(EV_REL, REL_Y, REL_X), 0);
	assert_int_equal(steps_heard(EV_ABS, ABS_Y, ABS_X), 0);
	assert_int_equal(steps_heard(EV_REL, REL_WHEEL_HI_RES, REL_WHEEL), 0);
	assert_int_equal(steps_heard(EV_REL, REL_WHEEL, REL_X), -1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_only_axis_is_a_knob),
		cmocka_unit_test(a_mouse_or_a_joystick_has_no_knob_but_its_wheel),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
