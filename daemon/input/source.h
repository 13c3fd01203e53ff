/* One open input device, or a pipe of its events: from those events to presses of keys. */
#pragma once

#include "base/timer.h"

#include <sys/queue.h>
#include <sys/stat.h>

/* Room for a struct input_event, whose header clashes with our names of buses and keys. */
enum { INPUT_EVENT_SIZE_MAX = 24 };

struct input_listener {
	struct event_base *base;
	void (*on_press)(void *context, unsigned code); /* as in config/input_keys.h */
	void *context;
};

struct input_source {
	LIST_ENTRY(input_source) link;
	const struct input_listener *listener;
	dev_t device; /* with inode, which file it is */
	ino_t inode;
	int fd;			/* -1 once it has been unplugged */
	struct libevdev *evdev; /* NULL for a pipe */
	struct event readable;
	struct timer repeat;
	unsigned held_code;
	int position; /* of a knob that tells where it is, not how it has moved */
	/* A pipe may deliver an event in pieces. */
	uint8_t partial[INPUT_EVENT_SIZE_MAX];
	size_t partial_size;
	struct timer partial_timeout;
};

/* Borrows the listener. NULL with errno set on failure. Release with input_source_close(). */
struct input_source *input_source_open(const char *path, bool grabs,
				       const struct input_listener *listener);
void input_source_close(struct input_source *source);
