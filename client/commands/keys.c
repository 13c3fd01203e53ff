/* The commands that press the module's keys or wait for the user: key, wait-key and choose. */
#include "client/commands.h"
#include "client/input.h"
#include "client/server.h"
#include "common/clock.h"
#include "common/message.h"
#include "common/names.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

/* A key can have any name, so an operand that is nearly a usual name gets only a warning. */
static void warn_of_misspelt_keys(const struct args *args)
{
	for (size_t i = 0; i < args->operand_count; i++) {
		const char *name = args->operands[i];
		struct spelling spelling = { .typed = name };

		for (size_t key = 0; key < USUAL_KEY_COUNT; key++)
			spelling_offer(&spelling, usual_key_names[key]);
		if (spelling.nearest && strlen(name) > 1 && strcmp(name, spelling.nearest) != 0 &&
		    (spelling.distance <= 1 || strncasecmp(name, spelling.nearest, 3) == 0))
			cli_warn("\"%s\" is not one of the usual keys; %s", name,
				 spelling_advice(&spelling).text);
	}
}

/* Returns a deadline for server_read(). A timeout of 0 means none. */
static int64_t deadline_after(int64_t timeout_ms)
{
	return timeout_ms ? clock_now_us() + timeout_ms * US_PER_MS : NEVER;
}

/* Returns the next event of this kind. An error, or the deadline, ends the program. */
static char **await_event(struct server *server, struct words *words, const char *kind,
			  int64_t deadline_us)
{
	for (;;) {
		char **word = server_read(server, words, deadline_us);

		if (!word && server->fd < 0)
			server_require(server, EXIT_NO_DAEMON);
		if (!word)
			cli_fail(EXIT_REFUSED, "no answer in time");
		if (words->count > 1 && strcmp(word[0], "huh?") == 0)
			cli_fail(EXIT_REFUSED, "%s", word[1]);
		if (words->count > 1 && strcmp(word[0], kind) == 0)
			return word;
	}
}

static void run_key(const struct args *args)
{
	warn_of_misspelt_keys(args);
	server_send_operands(args, "key_press", "", server_open, NULL);
}

const struct command command_key = {
	.name = "key",
	.operands = "NAME...",
	.summary = "Press keys of the module",
	.details = "The usual names are Escape, Enter, Up, Down, Left and Right.\n",
	.examples = "  glyphctl key Down Enter\n",
	.fewest_operands = 1,
	.most_operands = SIZE_MAX,
	.run = run_key,
};

static void run_wait_key(const struct args *args)
{
	const int64_t timeout_ms = args_ms(args, OPTION_TIMEOUT, 0);
	char names[LINE_SIZE] = "";
	struct words words;
	struct server server;

	for (size_t i = 0, length = 0; i < args->operand_count; i++, length = strlen(names))
		snprintf(names + length, sizeof(names) - length, " %s", QUOTED(args->operands[i]));
	warn_of_misspelt_keys(args);
	server_init(&server, args);
	server_open_display(&server);
	server_send(&server, "key_wait%s", names);
	puts(cli_safe(await_event(&server, &words, "key", deadline_after(timeout_ms))[1]).text);
}

const struct command command_wait_key = {
	.name = "wait-key",
	.operands = "[NAME...]",
	.summary = "Wait for a key, or for one of these, and print its name",
	.examples = "  glyphctl wait-key --timeout 1m Enter && echo confirmed\n",
	.options = OPTION_BIT(TIMEOUT),
	.most_operands = WORDS_MAX - 1,
	.run = run_wait_key,
};

/*
 * The display has only one menu, and the protocol has no command to reserve it. So each choose
 * claims a key that no module has, exclusively, and holds that claim as a lock until it exits.
 */
static void wait_for_turn(struct server *server, int64_t deadline_us)
{
	for (bool has_said = false;; has_said = true) {
		server_send(server, "client_add_key -exclusively glyphctl-choose");
		if (!server_check_refusal(server, server_await(server)))
			return;
		if (clock_now_us() >= deadline_us)
			cli_fail(EXIT_REFUSED, "another glyphctl choose still has the display");
		if (!has_said)
			cli_note("waiting for another glyphctl choose to finish");
		poll(NULL, 0, RECONNECT_MS);
	}
}

static void open_menu(struct server *server, const char *title, const struct lines *items)
{
	server_send(server, "client_set -name %s", QUOTED(title));
	server_require(server, server_await(server));
	for (size_t i = 0; i < items->count; i++) {
		server_send(server, "menu_add_item \"\" %zu action -text %s -menu_result quit", i,
			    QUOTED(items->text[i]));
		server_require(server, server_await(server));
	}
	server_send(server, "menu_set_main \"\"");
	server_send(server, "menu_goto \"\"");
}

static void run_choose(const struct args *args)
{
	const int64_t timeout_ms = args_ms(args, OPTION_TIMEOUT, 0);
	const char *given_title = args->options[OPTION_TITLE];
	char title[TEXT_SIZE];
	struct words words;
	struct server server;

	server_init(&server, args);
	input_clean(title, given_title ? given_title : "Choose", server.encoding);

	const struct lines *items = input_gather_lines(args, server.encoding, LINES_MAX, false);

	if (!items->count || items->overflowed)
		cli_fail(EXIT_USAGE, "choose needs from 1 to %d items", LINES_MAX);
	server_open_display(&server);
	const int64_t deadline_us = deadline_after(timeout_ms);

	wait_for_turn(&server, deadline_us);
	open_menu(&server, title, items);
	for (;;) {
		char **event = await_event(&server, &words, "menuevent", deadline_us);
		const size_t index = event[2] ? strtoul(event[2], NULL, 10) : SIZE_MAX;

		if (strcmp(event[1], "leave") == 0)
			cli_fail(EXIT_REFUSED, "nothing was chosen");
		if (strcmp(event[1], "select") == 0 && index < items->count) {
			puts(args->operand_count ? args->operands[index] : items->text[index]);
			return;
		}
	}
}

const struct command command_choose = {
	.name = "choose",
	.operands = "[ITEM...]",
	.summary = "Show a menu, and print the item that was chosen",
	.details = "With no ITEM it reads one from each line of standard input.\n"
		   "It exits 1 if the menu is left with no choice.\n",
	.examples = "  station=$(glyphctl choose --title Radio Jazz News Rock)\n",
	.options = OPTION_BIT(TITLE) | OPTION_BIT(TIMEOUT) | OPTION_BIT(ENCODING),
	.most_operands = SIZE_MAX,
	.run = run_choose,
};
