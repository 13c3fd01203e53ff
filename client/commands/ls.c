#include "client/commands.h"
#include "client/output.h"
#include "client/server.h"

#include <stdlib.h>
#include <string.h>

static void print_time_left(const char *ms)
{
	const long long seconds = (strtoll(ms, NULL, 10) + 999) / 1000;
	char text[32] = "-";

	if (seconds >= 6000)
		snprintf(text, sizeof(text), "%lldh", (seconds + 1800) / 3600);
	else if (seconds >= 100)
		snprintf(text, sizeof(text), "%lldm", (seconds + 30) / 60);
	else if (strcmp(ms, "-") != 0)
		snprintf(text, sizeof(text), "%llds", seconds);
	printf("%-4s ", text);
}

static void run(const struct args *args)
{
	enum { ID = 1, OWNER, KIND, PRIORITY, STATE, TTL, REASON, FIELD_COUNT };
	struct words words;
	struct server server;

	server_init(&server, args);
	server_open(&server);
	server_send(&server, "screen_list");
	puts("NAME             OWNER      PRIORITY   STATE     TTL  WHY");
	for (char **word; (word = server_read_data(&server, &words, FIELD_COUNT));) {
		const bool has_owner = strcmp(word[KIND], "client") == 0 && *word[OWNER];

		output_column(word[ID], 16);
		output_column(word[has_owner ? OWNER : KIND], 10);
		output_column(word[PRIORITY], 10);
		output_column(word[STATE], 9);
		print_time_left(word[TTL]);
		puts(output_safe(word[REASON]).text);
	}
}

const struct command command_ls = {
	.name = "ls",
	.summary = "List the screens, and why each is or is not showing",
	.examples = "  glyphctl ls\n",
	.run = run,
};
