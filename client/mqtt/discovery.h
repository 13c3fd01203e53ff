/* The description by which Home Assistant finds the display, as one device. */
#pragma once

#include "client/mqtt/broker.h"

enum { KEY_NAMES_MAX = 64, KEY_NAME_SIZE = 48 };

/* A description has no padding, so memcmp() tells whether it has changed. */
struct description {
	unsigned cols, rows;
	unsigned rows_ever; /* the entities of rows that have gone must be removed by name */
	unsigned has_brightness, key_count;
	char keys[KEY_NAMES_MAX][KEY_NAME_SIZE];
	struct message controller;
};

/* Home Assistant ignores the events of keys that are not listed. */
void discovery_add_key(struct description *description, const char *name);

void discovery_publish(struct broker *broker, const struct description *description);
void discovery_publish_key(struct broker *broker, const char *name);
