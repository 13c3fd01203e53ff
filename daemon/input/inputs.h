/* Keys from the kernel's input devices, which may come and go at any time. */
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

/* Copies the settings, and opens at once what it can, so that privileges may then be dropped. */
void inputs_configure(struct inputs *inputs, const struct input_settings *settings);

/* Zeroed memory may be stopped. */
void inputs_stop(struct inputs *inputs);
