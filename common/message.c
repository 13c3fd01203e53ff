#include "common/message.h"

#include <string.h>

struct message message_format(const char *format, ...)
{
	struct message message;

	FORMAT_INTO(message.text, format);
	return message;
}

void message_add(struct message *message, const char *format, ...)
{
	const size_t used = strlen(message->text);
	va_list args;

	va_start(args, format);
	vsnprintf(message->text + used, sizeof(message->text) - used, format, args);
	va_end(args);
}

void message_list(struct message *message, const char *item)
{
	message_add(message, "%s%s", message->text[0] ? ", " : "", item);
	if (strlen(message->text) == sizeof(message->text) - 1)
		memcpy(&message->text[sizeof(message->text) - sizeof("...")], "...", sizeof("..."));
}
