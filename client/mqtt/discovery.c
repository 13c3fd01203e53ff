#include "client/mqtt/discovery.h"

#include "client/output.h"
#include "common/file.h"

#include <string.h>

/* A JSON text on its way to a topic. */
struct json {
	FILE *out;
	char *text;
	size_t size;
};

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
	struct json json;

	json.out = open_memstream(&json.text, &json.size);
	if (!json.out)
		return;
	fputs("{\"event_type\": ", json.out);
	output_json_string(name, json.out);
	fputc('}', json.out);
	if (file_close(json.out))
		broker_publish(broker, broker_topic(broker, "key").text, json.text, false);
	free(json.text);
}

/* The display's name and its topics need no escapes. */
static void write_topic(FILE *out, const struct broker *broker, const char *key,
			const char *subtopic)
{
	if (subtopic)
		fprintf(out, ", \"%s_topic\": \"%s\"", key, broker_topic(broker, subtopic).text);
}

struct entity {
	const char *id, *platform, *name;
	const char *command, *state; /* subtopics, or NULL */
	bool is_diagnostic;
};

/* The object is left open. */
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
						 message_format("row/%u/set", row).text,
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
		{ "health", "sensor", "Health", .state = "health", .is_diagnostic = true },
		{ "problem", "sensor", "Problem", .state = "problem", .is_diagnostic = true },
	};

	for (size_t i = 0; i < COUNT_OF(plain); i++) {
		begin_entity(out, broker, plain[i]);
		fputs("}, ", out);
	}
	write_rows(out, broker, description);
	begin_entity(
		out, broker,
		(struct entity){ "light", "light", "Backlight", "light/set", .state = "light" });
	if (description->has_brightness) {
		write_topic(out, broker, "brightness_command", "brightness/set");
		write_topic(out, broker, "brightness_state", "brightness");
		fputs(", \"brightness_scale\": 100", out);
	}
	fputs("}, ", out);
	begin_entity(out, broker, (struct entity){ "keys", "event", "Keys", .state = "key" });
	for (unsigned i = 0; i < description->key_count; i++) {
		fputs(i ? ", " : ", \"event_types\": [", out);
		output_json_string(description->keys[i], out);
	}
	fputs("]}", out);
}

void discovery_publish(struct broker *broker, const struct description *description)
{
	const char *name = broker->options->name;
	struct json json = { 0 };

	if (broker->options->discovery)
		json.out = open_memstream(&json.text, &json.size);
	if (!json.out)
		return;
	fprintf(json.out,
		"{\"device\": {\"identifiers\": [\"glyphd_%s\"], \"name\": \"%s\", "
		"\"sw_version\": \"" GLYPHD_VERSION "\", \"model\": ",
		name, name);
	output_json_string(message_format("%s %ux%u", description->controller.text,
					  description->cols, description->rows)
				   .text,
			   json.out);
	fputs("}, \"origin\": {\"name\": \"glyphd\", \"sw_version\": \"" GLYPHD_VERSION "\"}",
	      json.out);
	write_topic(json.out, broker, "availability", "status");
	fputs(", \"components\": {", json.out);
	write_components(json.out, broker, description);
	fputs("}}", json.out);
	if (file_close(json.out))
		broker_publish_description(broker, json.text);
	free(json.text);
}
