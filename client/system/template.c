#include "client/system/template.h"

#include "client/system/meters.h"
#include "common/message.h"

#include <poll.h>
#include <string.h>

/* The time between the first two readings of a rate. */
enum { METERS_MAX = 64, FIRST_INTERVAL_MS = 250 };

static struct meter meters[METERS_MAX];
static size_t meter_count;

static const struct meter_type *find_type(const char *name)
{
	struct spelling spelling = { .typed = name };

	for (const struct meter_type *type = meter_types; type->name; type++) {
		if (strcmp(type->name, name) == 0)
			return type;
		spelling_offer(&spelling, type->name);
	}
	cli_fail(EXIT_USAGE, "unknown value {%s}; %s", name, spelling_advice(&spelling).text);
}

/* For what stands between braces. It is added if it is new. */
static const struct meter *find_meter(const char *field, size_t length)
{
	const size_t name_length = MIN(length, strcspn(field, ":"));
	const struct meter_type *type =
		find_type(message_format("%.*s", (int)name_length, field).text);
	const struct message argument = message_format(
		"%.*s", (int)(length - MIN(length, name_length + 1)), field + name_length + 1);
	struct meter *meter = meters;

	if (*argument.text && !type->takes_argument)
		cli_fail(EXIT_USAGE, "{%s} takes no argument", type->name);
	while (meter < meters + meter_count &&
	       (meter->type != type || strcmp(meter->argument, argument.text) != 0))
		meter++;
	if (meter < meters + meter_count)
		return meter;
	if (meter_count++ == METERS_MAX || strlen(argument.text) >= sizeof(meter->argument))
		cli_fail(EXIT_USAGE,
			 "the limits are %d different values, and %zu bytes in an argument",
			 METERS_MAX, sizeof(meter->argument) - 1);
	meter->type = type;
	memcpy(meter->argument, argument.text, strlen(argument.text));
	return meter;
}

void template_expand(const char *template, char text[TEXT_SIZE])
{
	size_t size = 0;

	for (const char *at = template; *at;) {
		const bool is_doubled_brace = (*at == '{' || *at == '}') && at[1] == *at;
		const char *piece = at, *end = strchr(at, '}');
		size_t length = 1;

		if (*at != '{' || is_doubled_brace) {
			at += 1 + is_doubled_brace;
		} else if (end) {
			piece = find_meter(at + 1, (size_t)(end - at - 1))->value.text;
			length = strlen(piece);
			at = end + 1;
		} else {
			cli_fail(EXIT_USAGE, "\"%s\" has a { with no }; write {{ for a brace",
				 template);
		}
		length = MIN(length, TEXT_SIZE - 1 - size);
		memcpy(text + size, piece, length);
		size += length;
	}
	text[size] = '\0';
}

void template_prepare(const char *template)
{
	char text[TEXT_SIZE];

	template_expand(template, text);
}

void template_read_meters(void)
{
	static size_t read_count;
	bool has_new_rate = false;

	for (struct meter *meter = meters + read_count; meter < meters + meter_count; meter++)
		has_new_rate |= meter->type->is_rate && meter->type->read(meter);
	if (has_new_rate)
		poll(NULL, 0, FIRST_INTERVAL_MS);
	for (size_t i = 0; i < meter_count; i++) {
		struct meter *meter = &meters[i];

		if (meter->type->read(meter))
			continue;
		meter->value = message_format("-");
		if (i >= read_count && *meter->argument)
			cli_warn("{%s:%s} cannot be read, so it shows as -; check its name%s",
				 meter->type->name, meter->argument,
				 strcmp(meter->type->name, "disk") ? ""
								   : ", and that it is mounted");
	}
	read_count = meter_count;
}
