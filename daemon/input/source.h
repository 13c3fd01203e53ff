/* Turns the events of one input device, or of a pipe that carries such events, into key presses. */
#pragma once

#include "base/timer.h"

#include <sys/queue.h>
#include <sys/stat.h>

/*
 * This is room for a struct input_event. The kernel's header cannot be included here, because it
 * clashes with our names for buses and keys.
 */
enum { INPUT_EVENT_SIZE_MAX = 24 };

struct input_listener {
	struct event_base *base;
	void (*on_press)(void *context, unsigned code); /* as in config/input_keys.h */
	void *context;
};

struct input_source {
	LIST_ENTRY(input_source) link;
	const struct input_listener *listener;
	dev_t device; /* device and inode identify the file */
	ino_t inode;
	int fd;			/* -1 once it has been unplugged */
	struct libevdev *evdev; /* NULL for a pipe */
	struct event readable;
	struct timer repeat;
	unsigned held_code;
	int position; /* the last position of a knob with an absolute axis */
	/* A pipe may deliver an event in pieces. */
	uint8_t partial[INPUT_EVENT_SIZE_MAX];
	size_t partial_size;
	struct timer partial_timeout;
};

/*
 * Returns NULL with errno set on failure. The listener must outlive the source, which is released
 * with input_source_close().
 */
struct input_source *input_source_open(const char *path, bool grabs,
				       const struct input_listener *listener);
void input_source_close(struct input_source *source);
