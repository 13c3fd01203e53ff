#pragma once

#include <stdbool.h>
#include <stdio.h>

/*
 * All of a file or pipe, or with a NULL path of standard input, followed by a NUL. The caller frees
 * it. NULL with errno set on failure, which is EFBIG if it has more than size_max bytes.
 */
char *file_read(const char *path, size_t size_max, size_t *size);

/* The number that a small file begins with, as in sysfs. False, with errno set, on failure. */
bool file_read_number(const char *path, int base, unsigned long *number);

/* False if any write to it has failed. */
bool file_close(FILE *file);
