/* rm, backlight, power and key: one protocol command for each operand. */
#include "base/spelling.h"
#include "commands.h"
#include "link.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Name the kept screen that a name which does not exist most likely stands for. */
static void suggest_screen(struct link *link, const char *name)
{
	enum { ID = 1, KIND = 3 };
	struct spelling spelling = { .typed = name };
	struct message nearest = { 0 }, as_alert = { 0 };
	struct words words;

	message_add(&as_alert, "alert-%s", name);
	link_send(link, "screen_list");
	while (link_read_reply(link, &words) == OUTCOME_OK && words.count) {
		if (words.count <= KIND || strcmp(words.word[KIND], "kept") != 0)
			continue;

		const struct spelling before = spelling;

		spelling_offer(&spelling,
			       strcmp(words.word[ID], as_alert.text) ? words.word[ID] : name);
		/* The words do not outlast the line, so the nearest is copied. */
		if (spelling.nearest && (!before.nearest || spelling.distance < before.distance))
			snprintf(nearest.text, sizeof(nearest.text), "%s", words.word[ID]);
	}
	if (*nearest.text && strcmp(nearest.text, name) != 0)
		note("did you mean \"%s\"?", nearest.text);
}

/* Like rm(1), it goes on after a refusal. explain() may be NULL. */
static void send_each(const struct request *request, const char *command, const char *suffix,
		      void (*open_link)(struct link *link),
		      void (*explain)(struct link *link, const char *operand))
{
	bool refused = false;
	struct link link;

	link_init(&link, request);
	open_link(&link);
	for (size_t i = 0; i < request->operand_count; i++) {
		link_send(&link, "%s %s%s", command, QUOTED(request->operands[i]), suffix);

		const enum outcome outcome = link_await(&link);

		if (outcome != OUTCOME_REFUSED) {
			link_require(&link, outcome);
			continue;
		}
		note("%s", link.problem);
		refused = true;
		if (explain)
			explain(&link, request->operands[i]);
	}
	if (refused)
		exit(OUTCOME_REFUSED);
}

void run_rm(const struct request *request)
{
	send_each(request, "screen_forget", "", link_open, suggest_screen);
}

void run_key(const struct request *request)
{
	request_check_key_names(request);
	send_each(request, "key_press", "", link_open, NULL);
}

void run_backlight(const struct request *request)
{
	const int64_t ms = request_ms(request, OPTION_FOR, 0);
	char duration[32] = "";

	require_one_of("backlight", request->operands[0],
		       "on, off, open, red, green, yellow, blue, magenta, cyan, white");
	if (request->options[OPTION_FOR])
		snprintf(duration, sizeof(duration), " %" PRId64, MAX(ms, 1));
	send_each(request, "display_backlight", duration, link_open_display, NULL);
}

void run_power(const struct request *request)
{
	require_one_of("power", request->operands[0], "on, off");
	send_each(request, "display_power", "", link_open_display, NULL);
}
