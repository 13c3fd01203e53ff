/* Feeds a widget from standard input until the input ends, even across restarts of the daemon. */
#pragma once

#include "client/place.h"

struct follower {
	struct server server;
	struct place place;
	bool has_prepared_screen;
	bool waits_for_line_ends; /* add() gets only finished lines */
	bool replaces_lines;	  /* only the newest line need be sent */
	/* If set, this checks each line that is not empty, and says why it refuses one. */
	bool (*accepts)(struct follower *follower, const char *line);
	/* This creates the widget. It is NULL if add() itself creates and renews the widget. */
	void (*put)(struct follower *follower);
	/* This sends a line. With `replaces`, the line is a new version of the previous line. */
	void (*add)(struct follower *follower, const char *line, bool replaces);
};

/*
 * Connects, and shows standard input, or only_line if that is not NULL. server_init() must have
 * been called. The place gets `rows` rows unless the user chose a number.
 */
void follow_run(struct follower *follower, unsigned rows, const char *only_line);
