/* ls and status: the daemon's own account of itself. */
#include "base/printable.h"
#include "commands.h"
#include "link.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A word of the daemon's that is safe to print. It lasts until the end of the statement. */
#define SAFE(word) make_safe(word).text
struct safe_text {
	char text[MESSAGE_SIZE + 1];
};

static struct safe_text make_safe(const char *word)
{
	struct safe_text safe;

	printable(safe.text, sizeof(safe.text), word);
	return safe;
}

static void start_query(struct link *link, const struct request *request, const char *command)
{
	link_init(link, request);
	link_open(link);
	link_send(link, "%s", command);
}

/* The next line of data that has enough words, or NULL after the last. */
static char **next_line(struct link *link, struct words *words, size_t fewest_words)
{
	do
		link_require(link, link_read_reply(link, words));
	while (words->count && words->count < fewest_words);
	return words->count ? words->word : NULL;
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

static void print_column(const char *word, int width)
{
	letter_t letters[MESSAGE_SIZE];
	const int count = (int)text_decode(SAFE(word), ENCODING_UTF8, letters, COUNT_OF(letters));

	printf("%s%*s ", SAFE(word), MAX(width - count, 0), "");
}

void run_ls(const struct request *request)
{
	enum { ID = 1, OWNER, KIND, PRIORITY, STATE, TTL, REASON, FIELD_COUNT };
	struct words words;
	struct link link;

	start_query(&link, request, "screen_list");
	puts("NAME             OWNER      PRIORITY   STATE     TTL  WHY");
	for (char **word; (word = next_line(&link, &words, FIELD_COUNT));) {
		const bool has_owner = strcmp(word[KIND], "client") == 0 && *word[OWNER];

		print_column(word[ID], 16);
		print_column(word[has_owner ? OWNER : KIND], 10);
		print_column(word[PRIORITY], 10);
		print_column(word[STATE], 9);
		print_time_left(word[TTL]);
		puts(SAFE(word[REASON]));
	}
}

static void print_json_string(const char *word)
{
	const struct safe_text safe = make_safe(word);

	putchar('"');
	for (const char *byte = safe.text; *byte; byte++)
		printf(*byte == '"' || *byte == '\\' ? "\\%c" : "%c", *byte);
	putchar('"');
}

/* A device can be called 0, and must stay a string. */
static bool is_count(const char *name, const char *value)
{
	return *value && !value[strspn(value, "0123456789")] && strcmp(name, "device") != 0 &&
	       strcmp(name, "showing") != 0;
}

void run_status(const struct request *request)
{
	const bool json = request->options[OPTION_JSON];
	const char *separator = "";
	struct words words;
	struct link link;

	start_query(&link, request, "status");
	if (json)
		putchar('{');
	for (char **word; (word = next_line(&link, &words, 3)); separator = ", ") {
		if (!json) {
			print_column(word[1], 14);
			puts(*word[2] ? SAFE(word[2]) : "-");
			continue;
		}
		fputs(separator, stdout);
		print_json_string(word[1]);
		fputs(": ", stdout);
		if (is_count(word[1], word[2]))
			fputs(word[2], stdout);
		else
			print_json_string(word[2]);
	}
	if (json)
		puts("}");
}
