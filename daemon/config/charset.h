/* A file as an editor saved it becomes a C string. */
#pragma once

#include <stddef.h>

/*
 * UTF-16 becomes UTF-8; other bytes stay as they are. A NUL within the text remains, so *length
 * tells its end. Returns NULL for lack of memory. Release with free().
 */
char *charset_decode(const void *bytes, size_t size, size_t *length);
