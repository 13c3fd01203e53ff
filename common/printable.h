#pragma once

#include <stddef.h>

/*
 * Copy text for a terminal or a log: control characters, invisible ones that steer the text
 * around them, and bytes that are not UTF-8 become \xNN. What does not fit in room bytes is
 * dropped. Returns out.
 */
char *printable(char *out, size_t room, const char *text);
