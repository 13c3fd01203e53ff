/* Searching the tables that tables.awk makes. */
#pragma once

#include "base/text.h"
#include "base/util.h"

#include <string.h>

/* The row for a letter, or NULL. Rows start with their letter, and are sorted by it. */
#define LOOK_UP(table, letter) look_up(table, COUNT_OF(table), sizeof((table)[0]), letter)

static inline letter_t letter_of_row(const char *row)
{
	letter_t letter;

	memcpy(&letter, row, sizeof(letter));
	return letter;
}

static inline const void *look_up(const void *table, size_t count, size_t size, letter_t letter)
{
	const char *row = table;

	/* Unlike bsearch(), this has no early exit, and so no branch to mispredict. */
	for (; count > 1; count -= count / 2) {
		const char *middle = row + count / 2 * size;

		row = letter_of_row(middle) <= letter ? middle : row;
	}
	return letter_of_row(row) == letter ? row : NULL;
}
