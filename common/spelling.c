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

void spelling_offer(struct spelling *spelling, const char *valid)
{
	const size_t distance = edit_distance(spelling->typed, valid);
	const size_t longer = MAX(strnlen(spelling->typed, COMPARED_MAX), strlen(valid));

	message_list(&spelling->offered, valid);
	if (2 * distance <= longer && (!spelling->nearest || distance < spelling->distance)) {
		spelling->nearest = valid;
		spelling->distance = distance;
	}
}

struct message spelling_advice(const struct spelling *spelling)
{
	return spelling->nearest ? message_format("did you mean \"%s\"?", spelling->nearest)
				 : message_format("expected one of: %s", spelling->offered.text);
}
