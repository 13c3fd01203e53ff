/* The commands that print the daemon's state as a table or as JSON: ls and status. */
#include "client/commands.h"
#include "client/server.h"

#include <stdlib.h>
#include <string.h>

/* Prints the word, padded to the width and followed by a blank. */
static void print_column(const char *word, int width)
{
	letter_t letters[MESSAGE_SIZE];
	const int count =
		(int)text_decode(cli_safe(word).text, ENCODING_UTF8, letters, COUNT_OF(letters));

	printf("%s%*s ", cli_safe(word).text, MAX(width - count, 0), "");
}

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

/* These are the positions of words in a line of the reply to screen_list. */
enum { ID = 1, OWNER, KIND, PRIORITY, STATE, TTL, REASON, FIELD_COUNT };

static void print_row(char *const *word)
{
	const bool has_owner = strcmp(word[KIND], "client") == 0 && *word[OWNER];

	print_column(word[ID], 16);
	print_column(word[has_owner ? OWNER : KIND], 10);
	print_column(word[PRIORITY], 10);
	print_column(word[STATE], 9);
	print_time_left(word[TTL]);
	puts(cli_safe(word[REASON]).text);
}

static void print_object(char *const *word)
{
	static const char *const names[] = { [ID] = "name", "owner",  "kind",  "priority",
					     "state",	    "ttl_ms", "reason" };

	for (size_t i = ID; i < FIELD_COUNT; i++) {
		printf("%s\"%s\": ", i == ID ? "{" : ", ", names[i]);
		if ((i == OWNER || i == TTL) && strcmp(word[i], "-") == 0)
			fputs("null", stdout);
		else if (i == TTL)
			printf("%lld", strtoll(word[i], NULL, 10));
		else
			fputs(cli_json(word[i]).text, stdout);
	}
	putchar('}');
}

static void run_ls(const struct args *args)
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
		if (json)
			print_object(word);
		else
			print_row(word);
	}
	if (json)
		puts("]");
}

const struct command command_ls = {
	.name = "ls",
	.summary = "List the screens, and why each is or is not showing",
	.examples = "  glyphctl ls\n",
	.options = OPTION_BIT(JSON),
	.run = run_ls,
};

/* A device or a screen can be named with digits, but its name must stay a JSON string. */
static bool is_count(const char *name, const char *value)
{
	return *value && !value[strspn(value, "0123456789")] && strcmp(name, "device") != 0 &&
	       strcmp(name, "showing") != 0;
}

static void run_status(const struct args *args)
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
		const char *name = word[1], *value = word[2];

		if (json) {
			printf("%s%s: %s", separator, cli_json(name).text,
			       is_count(name, value) ? value : cli_json(value).text);
		} else {
			print_column(name, 14);
			puts(*value ? cli_safe(value).text : "-");
		}
	}
	if (json)
		puts("}");
}

const struct command command_status = {
	.name = "status",
	.summary = "Print health, clients, and the bus and repair counters",
	.examples = "  glyphctl status --json\n",
	.options = OPTION_BIT(JSON),
	.run = run_status,
};
