/* Reads keys from the kernel's input devices, which may be plugged in or out at any time. */
#pragma once

#include "config/settings.h"
#include "input/source.h"

struct inputs {
	struct input_listener listener;
	void (*on_key)(void *context, const char *name);
	void *context;
	struct input_settings settings;
	LIST_HEAD(, input_source) sources;
	struct timer search;
};

void inputs_init(struct inputs *inputs, struct event_base *base,
		 void (*on_key)(void *context, const char *name), void *context);

/* Copies the settings and opens the devices at once, so that privileges can be dropped next. */
void inputs_configure(struct inputs *inputs, const struct input_settings *settings);

/* Closes all devices. It is safe to call on a zeroed struct. */
void inputs_stop(struct inputs *inputs);
