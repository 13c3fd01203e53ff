#include "client/commands.h"
#include "client/input.h"
#include "client/lines.h"
#include "common/clock.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

/* There is one menu. An exclusive claim on a key that no module has serves as a lock on it. */
static void wait_for_turn(struct server *server, int64_t deadline_us)
{
	for (bool has_said = false;; has_said = true) {
		server_send(server, "client_add_key -exclusively glyphctl-choose");

		const enum exit_code result = server_await(server);

		if (result != EXIT_REFUSED) {
			server_require(server, result);
			return;
		}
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

static void run(const struct args *args)
{
	const int64_t timeout_ms = args_ms(args, OPTION_TIMEOUT, 0);
	const char *given_title = args->options[OPTION_TITLE];
	char title[TEXT_SIZE];
	struct words words;
	struct server server;

	server_init(&server, args);
	input_clean(title, given_title ? given_title : "Choose", server.encoding);

	const struct lines *items = lines_gather(args, server.encoding, LINES_MAX, false);

	if (!items->count || items->overflowed)
		cli_fail(EXIT_USAGE, "choose needs from 1 to %d items", LINES_MAX);
	server_open_display(&server);
	const int64_t deadline_us = cli_deadline_us(timeout_ms);

	wait_for_turn(&server, deadline_us);
	open_menu(&server, title, items);
	for (;;) {
		char **event = server_await_event(&server, &words, "menuevent", deadline_us);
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
	.run = run,
};
