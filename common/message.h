/* Builds messages for people: their parts, advice on a mistyped word, and safe quoting. */
#pragma once

#include "common/util.h"

/* A short text that is built piece by piece, starting from zeros. What does not fit is dropped. */
struct message {
	char text[320];
};

struct message message_format(const char *format, ...) PRINTF_LIKE(1, 2);
void message_add(struct message *message, const char *format, ...) PRINTF_LIKE(2, 3);
/* Adds an item to a comma-separated list. A list that is cut short ends with "...". */
void message_list(struct message *message, const char *item);

/*
 * Finds the valid word that a mistyped word most likely stands for. Set typed, leave the rest zero,
 * and offer each valid word. The strings must outlive the struct.
 */
struct spelling {
	const char *typed;
	const char *nearest;
	size_t distance;
	struct message offered;
};

void spelling_offer(struct spelling *spelling, const char *valid);

/*
 * Returns `did you mean "x"?` if a valid word is near, and otherwise `expected one of: x, y`. A
 * typed word with digits names a chip or a size, so the list is then preceded by "it is not
 * supported".
 */
struct message spelling_advice(const struct spelling *spelling);

/*
 * Copies text so that it is safe for a terminal or a log. Control characters, invisible formatting
 * characters and bytes that are not UTF-8 become \xNN. What does not fit in room bytes is dropped.
 * Returns out.
 */
char *printable(char *out, size_t room, const char *text);
