#include "common/spelling.h"

#include <ctype.h>
#include <string.h>

enum { COMPARED_MAX = 24 };

static bool same_letter(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* How many letters must be added, dropped, changed or swapped with a neighbour. */
static size_t edit_distance(const char *a, const char *b)
{
	const size_t rows = strnlen(a, COMPARED_MAX), cols = strnlen(b, COMPARED_MAX);
	size_t cost[COMPARED_MAX + 1][COMPARED_MAX + 1] = { 0 };

	for (size_t i = 0; i <= rows; i++)
		cost[i][0] = i;
	for (size_t j = 0; j <= cols; j++)
		cost[0][j] = j;
	for (size_t i = 1; i <= rows; i++)
		for (size_t j = 1; j <= cols; j++) {
			size_t least = cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]);

			least = MIN(least, MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
			if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
			    same_letter(a[i - 2], b[j - 1]))
				least = MIN(least, cost[i - 2][j - 2] + 1);
			cost[i][j] = least;
		}
	return cost[rows][cols];
}

static const char *next_digit(const char *text)
{
	return text + strcspn(text, "0123456789");
}

static bool same_digits(const char *a, const char *b)
{
	for (a = next_digit(a), b = next_digit(b); *a && *a == *b;) {
		a = next_digit(a + 1);
		b = next_digit(b + 1);
	}
	return *a == *b;
}

/*
 * Other digits name another chip or size: an sh1107 is no misspelt sh1106. Only one digit that
 * was left out, added or swapped with its neighbour is taken for a slip of the finger.
 */
static bool is_another_model(const char *typed, const char *valid, size_t distance)
{
	size_t changed_places = 0;

	for (size_t i = 0; typed[i] && valid[i]; i++)
		changed_places += !same_letter(typed[i], valid[i]);

	const bool replaces_a_letter = strlen(typed) == strlen(valid) && changed_places == 1;

	return *next_digit(typed) && !same_digits(typed, valid) &&
	       (distance > 1 || replaces_a_letter);
}

/* As sh1106 is of sh1106-128x64. */
static bool is_first_part(const char *typed, const char *valid)
{
	return strncasecmp(typed, valid, strlen(typed)) == 0 && valid[strlen(typed)] == '-';
}

void spelling_offer(struct spelling *spelling, const char *valid)
{
	const char *typed = spelling->typed;
	const size_t distance = is_first_part(typed, valid) ? 1 : edit_distance(typed, valid);
	const size_t longer = MAX(strnlen(typed, COMPARED_MAX), strlen(valid));

	message_list(&spelling->offered, valid);
	if (2 * distance > longer || is_another_model(typed, valid, distance))
		return;
	if (!spelling->nearest || distance < spelling->distance) {
		spelling->nearest = valid;
		spelling->distance = distance;
	}
}

struct message spelling_advice(const struct spelling *spelling)
{
	if (spelling->nearest)
		return message_format("did you mean \"%s\"?", spelling->nearest);
	return message_format("%sexpected one of: %s",
			      *next_digit(spelling->typed) ? "it is not supported; " : "",
			      spelling->offered.text);
}
