/* Feeding a widget from standard input, for as long as that lasts and across daemon restarts. */
#pragma once

#include "client/place.h"

struct follower {
	struct server server;
	struct place place;
	bool has_prepared_screen;
	bool waits_for_line_ends; /* add() cannot take a line back */
	bool replaces_lines;	  /* each line replaces the last, so only the newest need be sent */
	/* If set, it checks each line that is not empty, and says why it refuses one. */
	bool (*accepts)(struct follower *follower, const char *line);
	/* Send the widget's widget_put, or be NULL if add() puts and renews it. */
	void (*put)(struct follower *follower);
	/* Send a line, which may be a new version of the one before. */
	void (*add)(struct follower *follower, const char *line, bool replaces);
};

/*
 * Open the server, which has its settings, and give the place so many rows unless the user chose.
 * With a line, that is all the input there is.
 */
void follow_run(struct follower *follower, unsigned rows, const char *only_line);

/* For --follow. */
void follow_require_no_operands(const struct args *args);
