/* The figures of this machine, from /proc, /sys and the kernel's calls. No process is started. */
#pragma once

#include "common/message.h"

#include <pthread.h>

/* One figure with its argument, and what must be kept from one reading to the next. */
struct meter {
	const struct meter_type *type;
	char argument[256];   /* may be empty */
	struct message value; /* "-" if it cannot be had */
	uint64_t counts[2];   /* at the last reading */
	int64_t read_us;
	struct message sensor; /* the file that the temperature or the count came from */
	struct {
		pthread_t thread;
		bool is_running;
		int percent; /* -1 on failure */
	} disk;
};

struct meter_type {
	const char *name;
	/* Sets the value. False if it cannot be had. */
	bool (*read)(struct meter *meter);
	bool takes_argument;
	bool is_rate; /* it needs two readings */
};

/* A NULL name ends them. */
extern const struct meter_type meter_types[];
