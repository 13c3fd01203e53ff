/* Reads files, however an editor saved them, and checks that writing a file succeeded. */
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

/*
 * Returns a terminated copy of a file's contents in which UTF-16 has become UTF-8, for the caller
 * to free, or NULL if memory is short. If strlen() is less than the length, it is not text.
 */
char *file_decode(const uint8_t *bytes, size_t size, size_t *length);

/* Terminates the line at the cursor, which ends with LF, CRLF or CR, and moves to the next. */
char *file_take_line(char **cursor);

/* Skips blanks at the start, and cuts them off the end. No-break spaces are blanks too. */
char *file_trim(char *text);

/* Closes the file, and returns false if any write to it has failed. */
bool file_close(FILE *file);
