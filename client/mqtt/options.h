/* Parses glyphd-mqtt's command line. A mistake in it ends the program. */
#pragma once

#include "common/util.h"

/* The names of displays and pages consist of these. */
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"

enum { WORD_SIZE = 256, DISPLAY_NAME_MAX = 48, PASSWORD_SIZE = 4096 };

/* The pointers point into argv, the environment or constant strings. */
struct mqtt_options {
	char host[WORD_SIZE], user[WORD_SIZE], password[PASSWORD_SIZE];
	const char *password_remark; /* a hint for when the password is refused; or "" */
	int port;
	bool uses_tls, wakes;
	const char *ca_file; /* NULL: the system's certificates */
	const char *name;
	const char *priority;  /* of rows and pages; NULL if not given */
	const char *server;    /* NULL: the usual places */
	const char *discovery; /* Home Assistant's prefix; NULL: off */
};

void mqtt_options_parse(struct mqtt_options *options, int argc, char **argv);
