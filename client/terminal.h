/* Draws the module on a terminal, and reads the terminal's keyboard. */
#pragma once

#include "client/snapshot.h"

struct viewport {
	unsigned cols, rows; /* of the terminal */
	bool text_only;
	bool blinking; /* the phase of a blinking cursor */
};

/* Prints a line for each row, with no escape sequences. */
void terminal_paint_plain(const struct snapshot *snapshot, bool border);

/* Fills the terminal with the most lifelike picture that fits, and a caption. */
void terminal_paint_module(const struct snapshot *snapshot, const struct viewport *viewport,
			   const char *caption);

/*
 * Switches to the alternate screen, and makes keys arrive without Enter. The terminal is restored
 * on exit and on signals that end the program. Returns a descriptor for terminal_measure().
 */
int terminal_take_over(void);

/* Reads the terminal's size. Call this at the start, and whenever resize_fd is readable. */
void terminal_measure(int resize_fd, struct viewport *viewport);

/* Calls press() with the name of each key that was typed. Returns false if the keyboard is gone. */
bool terminal_read_keys(void (*press)(void *context, const char *name), void *context);
