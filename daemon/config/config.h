/* Turns the command line and a glyphd.conf or LCDd.conf into settings. It touches no hardware. */
#pragma once

#include "config/draft.h"

/* Reads the file that the flags name, if any, and applies the flags. Returns false on an error. */
bool config_load(struct settings *settings, const struct config_context *context);
/* Works like config_load(), on the bytes of a file. An empty file gives a virtual 20x4. */
bool config_parse(struct settings *settings, const void *bytes, size_t size,
		  const struct config_context *context);

/* Writes a glyphd.conf that gives the same settings. */
void config_print(const struct settings *settings, FILE *out);
