/* The daemon's command line. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

enum action {
	ACTION_SERVE,
	ACTION_CHECK,
	ACTION_PROBE,
	ACTION_SETUP,
	ACTION_TEST_PATTERN,
	ACTION_HELP,
	ACTION_VERSION
};

/* LCDd takes -d this many times. */
enum { DRIVER_FLAGS_MAX = 8 };

/* The strings borrow argv, and are NULL where the flag was not given. */
struct flags {
	enum action action;
	const char *config_path;
	bool foreground, quiet;
	const char *address, *port, *user, *wait_time, *syslog, *report_level, *server_screen,
		*instance;
	const char *drivers[DRIVER_FLAGS_MAX];
	size_t driver_count;
	struct {
		const char *device, *address, *size, *output;
	} setup;
	/* Tests set this to a folder that is read in place of /sys/class/gpio. No flag sets it. */
	const char *gpio_class;
};

/* Returns false after telling stderr what is wrong. */
bool flags_parse(struct flags *flags, int argc, char **argv);
void flags_print_help(FILE *out);
