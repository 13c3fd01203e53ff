/* What the fuzz targets share. */
#pragma once

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#define REQUIRE(condition)                                                                         \
	do {                                                                                       \
		if (!(condition)) {                                                                \
			fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition);  \
			abort();                                                                   \
		}                                                                                  \
	} while (0)

/* For the caller to free. */
static inline char *terminated_copy(const uint8_t *bytes, size_t size, size_t more_room)
{
	char *copy = calloc(1, size + more_room + 1);

	REQUIRE(copy);
	return memcpy(copy, bytes, size);
}
