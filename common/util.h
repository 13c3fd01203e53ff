/* Basic macros, and the standard headers that every file needs. */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/param.h> /* MIN and MAX */

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CLAMP(value, low, high) MAX(low, MIN(value, high))
#define CONTAINER_OF(pointer, type, member)                                                        \
	((type *)(void *)((char *)(pointer)-offsetof(type, member)))
#define PRINTF_LIKE(format_at, first_at) __attribute__((format(printf, format_at, first_at)))

/* Formats a variadic function's arguments into an array, and cuts the text to fit. */
#define FORMAT_INTO(array, format)                                                                 \
	do {                                                                                       \
		va_list format_args;                                                               \
		va_start(format_args, format);                                                     \
		vsnprintf(array, sizeof(array), format, format_args);                              \
		va_end(format_args);                                                               \
	} while (0)
