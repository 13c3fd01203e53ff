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

enum { ID = 1, OWNER, KIND, PRIORITY, STATE, TTL, REASON, FIELD_COUNT };

static void print_row(char *const *word)
{
	const bool has_owner = strcmp(word[KIND], "client") == 0 && *word[OWNER];

	output_column(word[ID], 16);
	output_column(word[has_owner ? OWNER : KIND], 10);
	output_column(word[PRIORITY], 10);
	output_column(word[STATE], 9);
	print_time_left(word[TTL]);
	puts(output_safe(word[REASON]).text);
}

static void print_object(char *const *word)
{
	static const char *const keys[] = { [ID] = "name", "owner",  "kind",  "priority",
					    "state",	   "ttl_ms", "reason" };

	for (size_t i = ID; i < FIELD_COUNT; i++) {
		printf("%s\"%s\": ", i == ID ? "{" : ", ", keys[i]);
		if ((i == OWNER || i == TTL) && strcmp(word[i], "-") == 0)
			fputs("null", stdout);
		else if (i == TTL)
			printf("%lld", strtoll(word[i], NULL, 10));
		else
			output_json_string(word[i], stdout);
	}
	putchar('}');
}

static void run(const struct args *args)
{
	const bool json = args->options[OPTION_JSON];
	const char *separator = "";
	struct words words;
	struct server server;

	server_init(&server, args);
	server_open(&server);
	server_send(&server, "screen_list");
	fputs(json ? "[" : "NAME             OWNER      PRIORITY   STATE     TTL  WHY\n", stdout);
	for (char **word; (word = server_read_data(&server, &words, FIELD_COUNT));
	     separator = json ? ",\n " : "") {
		fputs(separator, stdout);
		(json ? print_object : print_row)(word);
	}
	if (json)
		puts("]");
}

const struct command command_ls = {
	.name = "ls",
	.summary = "List the screens, and why each is or is not showing",
	.examples = "  glyphctl ls\n",
	.options = OPTION_BIT(JSON),
	.run = run,
};
