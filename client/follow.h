/* Feeding a widget from standard input, for as long as that lasts and across daemon restarts. */
#pragma once

#include "client/place.h"

struct follower {
	struct server server;
	struct place place;
	bool has_prepared_screen;
	bool waits_for_line_ends; /* add() cannot take a line back */
	/* If set, it checks each line that is not empty, and says why it refuses one. */
	bool (*accepts)(const char *line);
	/* Send the widget's widget_put, or be NULL if add() does that. */
	void (*put)(struct follower *follower);
	/* If set, it is called before each batch, once the display's present size is known. */
	void (*fit)(struct follower *follower);
	/* Send a line, which may be a new version of the one before. */
	void (*add)(struct follower *follower, const char *line, bool replaces);
};

/* The server is open and the place has its height. With a line, that is all the input there is. */
void follow_run(struct follower *follower, const char *only_line);
