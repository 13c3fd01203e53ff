/* Reads whole files, and checks that writing a file succeeded. */
#pragma once

#include "common/util.h"

/*
 * Returns the contents of a file or pipe, followed by a NUL, for the caller to free. A NULL path
 * means standard input. On failure it returns NULL and sets errno, to EFBIG if there are more than
 * size_max bytes.
 */
char *file_read(const char *path, size_t size_max, size_t *size);

/* Reads the number at the start of a small file, as in sysfs. On failure it sets errno. */
bool file_read_number(const char *path, int base, unsigned long *number);

/* Closes the file, and returns false if any write to it has failed. */
bool file_close(FILE *file);
