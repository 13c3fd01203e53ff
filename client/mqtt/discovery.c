#include "client/mqtt/discovery.h"

#include "client/cli.h"
#include "common/file.h"

#include <string.h>

void discovery_add_key(struct description *description, const char *name)
{
	for (unsigned i = 0; i < description->key_count; i++)
		if (strcmp(description->keys[i], name) == 0)
			return;
	if (description->key_count < KEY_NAMES_MAX && strlen(name) < KEY_NAME_SIZE)
		memcpy(description->keys[description->key_count++], name, strlen(name));
}

void discovery_publish_key(struct broker *broker, const char *name)
{
	char json[sizeof("{\"event_type\": }") + sizeof(struct json_string)];

	snprintf(json, sizeof(json), "{\"event_type\": %s}", cli_json(name).text);
	broker_publish(broker, broker_topic(broker, "key").text, json, false);
}

/* The display's name is checked at the start, so its topics need no JSON escapes. */
static void write_topic(FILE *out, const struct broker *broker, const char *role,
			const char *subtopic)
{
	if (subtopic)
		fprintf(out, ", \"%s_topic\": \"%s\"", role, broker_topic(broker, subtopic).text);
}

struct entity {
	const char *id, *platform, *name;
	const char *command, *state; /* subtopics, or NULL */
	bool is_diagnostic;
};

/* Writes the start of an entity's JSON object. The caller adds the closing brace. */
static void begin_entity(FILE *out, const struct broker *broker, struct entity entity)
{
	fprintf(out,
		"\"%s\": {\"platform\": \"%s\", \"unique_id\": \"glyphd_%s_%s\", \"name\": "
		"\"%s\"%s",
		entity.id, entity.platform, broker->options->name, entity.id, entity.name,
		entity.is_diagnostic ? ", \"entity_category\": \"diagnostic\"" : "");
	write_topic(out, broker, "command", entity.command);
	write_topic(out, broker, "state", entity.state);
}

static void write_rows(FILE *out, const struct broker *broker,
		       const struct description *description)
{
	for (unsigned row = 1; row <= description->rows_ever; row++) {
		if (row > description->rows)
			fprintf(out, "\"row%u\": {\"platform\": \"text\"", row);
		else
			begin_entity(
				out, broker,
				(struct entity){ message_format("row%u", row).text, "text",
						 message_format("Row %u", row).text,
						 .command = message_format("row/%u/set", row).text,
						 .state = message_format("row/%u", row).text });
		fputs("}, ", out);
	}
}

static void write_components(FILE *out, const struct broker *broker,
			     const struct description *description)
{
	static const struct entity plain[] = {
		{ "alert", "notify", "Alert", .command = "alert" },
		{ "log", "notify", "Log", .command = "log" },
		{ "page", "text", "Page", .command = "page/main/set", .state = "page/main" },
		{ "health", "sensor", "Health", .state = "health", .is_diagnostic = true },
		{ "problem", "sensor", "Problem", .state = "problem", .is_diagnostic = true },
	};
	static const struct entity light = { "light", "light", "Backlight", .command = "light/set",
					     .state = "light" };

	for (size_t i = 0; i < COUNT_OF(plain); i++) {
		begin_entity(out, broker, plain[i]);
		fputs("}, ", out);
	}
	write_rows(out, broker, description);
	begin_entity(out, broker, light);
	if (description->has_brightness) {
		write_topic(out, broker, "brightness_command", "brightness/set");
		write_topic(out, broker, "brightness_state", "brightness");
		fputs(", \"brightness_scale\": 100", out);
	}
	fputs("}, ", out);
	begin_entity(out, broker, (struct entity){ "keys", "event", "Keys", .state = "key" });
	for (unsigned i = 0; i < description->key_count; i++)
		fprintf(out, "%s%s", i ? ", " : ", \"event_types\": [",
			cli_json(description->keys[i]).text);
	fputs("]}", out);
}

void discovery_publish(struct broker *broker, const struct description *description)
{
	const char *name = broker->options->name;
	const struct message model = message_format("%s %ux%u", description->controller.text,
						    description->cols, description->rows);
	char *json;
	size_t size;
	FILE *out = broker->options->discovery ? open_memstream(&json, &size) : NULL;

	if (!out)
		return;
	fprintf(out,
		"{\"device\": {\"identifiers\": [\"glyphd_%s\"], \"name\": \"%s\", "
		"\"sw_version\": \"" GLYPHD_VERSION "\", \"model\": %s}, "
		"\"origin\": {\"name\": \"glyphd\", \"sw_version\": \"" GLYPHD_VERSION "\"}",
		name, name, cli_json(model.text).text);
	write_topic(out, broker, "availability", "status");
	fputs(", \"components\": {", out);
	write_components(out, broker, description);
	fputs("}}", out);
	if (file_close(out))
		broker_publish_description(broker, json);
	free(json);
}
