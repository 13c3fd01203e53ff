/* Feeding a widget from standard input, for as long as that lasts and across daemon restarts. */
#pragma once

#include "place.h"

struct follower {
	struct link link;
	struct place place;
	bool has_claimed;
	bool waits_for_line_ends; /* add() cannot take a line back */
	/* If set, it is asked about each line that is not empty, and explains why it refuses one.
	 */
	bool (*accepts)(const char *line);
	/* Send the widget's widget_put, or be NULL if add() does that. */
	void (*put)(struct follower *follower);
	/* If set, it is called before each batch, when the link has the display's present size. */
	void (*fit)(struct follower *follower);
	/* Send a line, which may be a new version of the one before. */
	void (*add)(struct follower *follower, const char *line, bool replaces);
};

/* The link is open and the place is settled. With a line, that is all the input there is. */
void follow(struct follower *follower, const char *only_line);
