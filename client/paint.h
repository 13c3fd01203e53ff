/* The glass on standard output. */
#pragma once

#include "client/snapshot.h"

struct viewport {
	unsigned cols, rows; /* of the terminal */
	bool text_only;
	bool blinking; /* the phase of a blinking cursor */
};

/* A line for each row, with no escape sequences. */
void paint_plain(const struct snapshot *snapshot, bool border);

/* Fill the terminal with the most lifelike picture that fits, and a caption. */
void paint_module(const struct snapshot *snapshot, const struct viewport *viewport,
		  const char *caption);
