#include "client/commands.h"
#include "client/output.h"
#include "client/server.h"

#include <string.h>

/* A device can be called 0, and must stay a string. */
static bool is_count(const char *name, const char *value)
{
	return *value && !value[strspn(value, "0123456789")] && strcmp(name, "device") != 0 &&
	       strcmp(name, "showing") != 0;
}

static void run(const struct args *args)
{
	const bool json = args->options[OPTION_JSON];
	const char *separator = "";
	struct words words;
	struct server server;

	server_init(&server, args);
	server_open(&server);
	server_send(&server, "status");
	if (json)
		putchar('{');
	for (char **word; (word = server_read_data(&server, &words, 3)); separator = ", ") {
		if (!json) {
			output_column(word[1], 14);
			puts(*word[2] ? output_safe(word[2]).text : "-");
			continue;
		}
		fputs(separator, stdout);
		output_json_string(word[1], stdout);
		fputs(": ", stdout);
		if (is_count(word[1], word[2]))
			fputs(word[2], stdout);
		else
			output_json_string(word[2], stdout);
	}
	if (json)
		puts("}");
}

const struct command command_status = {
	.name = "status",
	.summary = "Print health, clients, and the bus and repair counters",
	.examples = "  glyphctl status --json\n",
	.options = OPTION_BIT(JSON),
	.run = run,
};
