/* The file that --output names. An old one is replaced only after asking, and is never lost. */
#pragma once

#include "setup/trial.h"

/* False after telling the user that the file stays as it is. */
bool output_ask_to_replace(const char *path);

/* False after telling the user why not, and printing the file to standard output. */
bool output_save(const struct trial *trial, const char *path);
