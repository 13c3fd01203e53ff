/* A part of a message, built piece by piece. Start with zeros. What does not fit is dropped. */
#pragma once

#include "common/util.h"

struct message {
	char text[320];
};

struct message message_format(const char *format, ...) PRINTF_LIKE(1, 2);
void message_add(struct message *message, const char *format, ...) PRINTF_LIKE(2, 3);
/* Add to a list with commas. A list that is cut short ends with "...". */
void message_list(struct message *message, const char *item);
