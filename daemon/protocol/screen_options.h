/* The options of screen_set. */
#pragma once

#include "protocol/call.h"

/* Apply each option, and give each its own reply, as LCDd does. words ends with NULL. */
void screen_options_apply(struct session *session, struct screen *screen, char *const *words);

/* Write the options that would make a new screen like this one. */
void screen_options_write(const struct screen *screen, FILE *out);
