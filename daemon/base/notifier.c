#include "base/notifier.h"

#include "common/limits.h"

void notifier_send(const struct notifier *notifier, const char *format, ...)
{
	char event[2 * LINE_SIZE];

	if (!notifier->send)
		return;
	FORMAT_INTO(event, format);
	notifier->send(notifier->context, event);
}
