/* Find the valid word that a mistyped one most likely stands for. */
#pragma once

#include "common/message.h"

/* Set typed and leave the rest zero, then offer each valid word. The strings are borrowed. */
struct spelling {
	const char *typed;
	const char *nearest;
	size_t distance;
	struct message offered;
};

void spelling_offer(struct spelling *spelling, const char *valid);

/*
 * `did you mean "x"?` if a word is near, and else `expected one of: x, y`. A word with digits in
 * it names a chip or a size, so the advice also says that it is not supported.
 */
struct message spelling_advice(const struct spelling *spelling);
