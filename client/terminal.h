/* Taking over the terminal, and reading its keyboard. */
#pragma once

#include "client/paint.h"

/*
 * Switch to a screen of our own with keys that come at once. Exit, and signals that end the
 * program, put everything back. Returns a descriptor for terminal_measure().
 */
int terminal_take_over(void);

/* Call at first, and whenever the descriptor is readable: the terminal's size has changed. */
void terminal_measure(int resize_fd, struct viewport *viewport);

/* Read what was typed, and call press() with each key's name. False when the keyboard is gone. */
bool terminal_read_keys(void (*press)(void *context, const char *name), void *context);
