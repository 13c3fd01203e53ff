/* wait-key and choose: an answer from whoever stands at the module. */
#include "base/clock.h"
#include "base/printable.h"
#include "commands.h"
#include "input.h"
#include "lines.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int64_t deadline_in(int64_t ms)
{
	return ms ? clock_now_us() + ms * US_PER_MS : NEVER;
}

/* The next event of this kind. The replies before it must be successes. */
static char **await_event(struct link *link, struct words *words, const char *kind,
			  int64_t deadline_us)
{
	for (;;) {
		char **word = link_read(link, words, deadline_us);

		if (!word && link->fd < 0)
			link_require(link, OUTCOME_NO_DAEMON);
		if (!word)
			fail(OUTCOME_REFUSED, "no answer in time");
		if (words->count > 1 && strcmp(word[0], "huh?") == 0)
			fail(OUTCOME_REFUSED, "%s", word[1]);
		if (words->count > 1 && strcmp(word[0], kind) == 0)
			return word;
	}
}

void run_wait_key(const struct request *request)
{
	const int64_t timeout_ms = request_ms(request, OPTION_TIMEOUT, 0);
	char names[LINE_SIZE] = "", safe[MESSAGE_SIZE];
	struct words words;
	struct link link;

	for (size_t i = 0, length = 0; i < request->operand_count; i++, length = strlen(names))
		snprintf(names + length, sizeof(names) - length, " %s",
			 QUOTED(request->operands[i]));
	request_check_key_names(request);
	link_init(&link, request);
	link_open_display(&link);
	link_send(&link, "key_wait%s", names);
	puts(printable(safe, sizeof(safe),
		       await_event(&link, &words, "key", deadline_in(timeout_ms))[1]));
}

/* There is one menu. An exclusive claim on a key that no module has serves as a lock on it. */
static void wait_for_turn(struct link *link, int64_t deadline_us)
{
	for (bool has_said = false;; has_said = true) {
		link_send(link, "client_add_key -exclusively glyphctl-choose");

		const enum outcome outcome = link_await(link);

		if (outcome != OUTCOME_REFUSED) {
			link_require(link, outcome);
			return;
		}
		if (clock_now_us() >= deadline_us)
			fail(OUTCOME_REFUSED, "another glyphctl choose still has the display");
		if (!has_said)
			note("waiting for another glyphctl choose to finish");
		poll(NULL, 0, RECONNECT_MS);
	}
}

static void open_menu(struct link *link, const char *title, const struct lines *items)
{
	link_send(link, "client_set -name %s", QUOTED(title));
	link_require(link, link_await(link));
	for (size_t i = 0; i < items->count; i++) {
		link_send(link, "menu_add_item \"\" %zu action -text %s -menu_result quit", i,
			  QUOTED(items->text[i]));
		link_require(link, link_await(link));
	}
	link_send(link, "menu_set_main \"\"");
	link_send(link, "menu_goto \"\"");
}

void run_choose(const struct request *request)
{
	const int64_t timeout_ms = request_ms(request, OPTION_TIMEOUT, 0);
	const char *given_title = request->options[OPTION_TITLE];
	char title[TEXT_SIZE];
	struct words words;
	struct link link;

	link_init(&link, request);
	input_clean(title, given_title ? given_title : "Choose", link.encoding);

	const struct lines *items = lines_gather(request, link.encoding, LINES_MAX, false);

	if (!items->count || items->overflowed)
		fail(OUTCOME_USAGE, "choose needs from 1 to %d items", LINES_MAX);
	link_open_display(&link);
	const int64_t deadline_us = deadline_in(timeout_ms);

	wait_for_turn(&link, deadline_us);
	open_menu(&link, title, items);
	for (;;) {
		char **event = await_event(&link, &words, "menuevent", deadline_us);
		const size_t index = event[2] ? strtoul(event[2], NULL, 10) : SIZE_MAX;

		if (strcmp(event[1], "leave") == 0)
			fail(OUTCOME_REFUSED, "nothing was chosen");
		if (strcmp(event[1], "select") == 0 && index < items->count) {
			puts(request->operand_count ? request->operands[index]
						    : items->text[index]);
			return;
		}
	}
}
