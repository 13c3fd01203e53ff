/* Searching the tables that tables.awk makes. */
#pragma once

#include "base/text.h"
#include "base/util.h"

/* The row for a letter, or NULL. Rows start with their letter, and are sorted by it. */
#define LOOK_UP(table, letter) look_up(table, COUNT_OF(table), sizeof((table)[0]), letter)

static inline const void *look_up(const void *table, size_t count, size_t size, letter_t letter)
{
	const char *row = table;

	/* Halving with no early exit compiles to no branch that could be mispredicted. */
	for (; count > 1; count -= count / 2) {
		const char *middle = row + count / 2 * size;

		row = *(const letter_t *)(const void *)middle <= letter ? middle : row;
	}
	return *(const letter_t *)(const void *)row == letter ? row : NULL;
}
