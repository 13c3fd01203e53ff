/* From the command line and a glyphd.conf or LCDd.conf to settings. It touches no hardware. */
#pragma once

#include "config/draft.h"

/* Read the file that the flags name, if any, then apply the flags. False if there was an error. */
bool config_load(struct settings *settings, const struct config_context *context);
/* The same, from a file's bytes in either format. No bytes give a virtual 20x4. */
bool config_parse(struct settings *settings, const void *bytes, size_t size,
		  const struct config_context *context);

/* Write a glyphd.conf that gives the same settings. */
void config_print(const struct settings *settings, FILE *out);
