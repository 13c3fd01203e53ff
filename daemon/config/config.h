/* From the command line and a glyphd.conf or LCDd.conf to settings. It touches no hardware. */
#pragma once

#include "config/settings.h"

#include <stdio.h>

enum action {
	ACTION_SERVE,
	ACTION_CHECK,
	ACTION_PROBE,
	ACTION_TEST_PATTERN,
	ACTION_HELP,
	ACTION_VERSION
};

/* The strings borrow argv, and are NULL where the flag was not given. */
struct flags {
	enum action action;
	const char *config_path;
	bool foreground, quiet;
	const char *address, *port, *user, *wait_time, *syslog, *report_level, *server_screen,
		*driver, *instance;
	const char *gpio_class; /* no flag: a folder to read in place of /sys/class/gpio */
};

/* Returns false after telling stderr what is wrong. */
bool flags_parse(struct flags *flags, int argc, char **argv);
void flags_print_help(FILE *out);

/* Receives each error and warning. The place is "FILE:LINE: ", or empty. */
typedef void config_report_fn(enum log_level level, const char *place, const char *cause);

/* The settings with no file and no flags: a virtual 20x4. */
void config_defaults(struct settings *settings);

/* Read the file that the flags name, if any, then apply the flags. False if there was an error. */
bool config_load(struct settings *settings, const struct flags *flags, config_report_fn *report);

/* The same, from a file's bytes in either format. Messages call it flags->config_path. */
bool config_parse(struct settings *settings, const void *bytes, size_t size,
		  const struct flags *flags, config_report_fn *report);

/* Write a glyphd.conf that gives the same settings. */
void config_print(const struct settings *settings, FILE *out);
