#include "client/commands.h"
#include "client/server.h"
#include "common/message.h"

#include <string.h>

static void run(const struct args *args)
{
	const int64_t timeout_ms = args_ms(args, OPTION_TIMEOUT, 0);
	char names[LINE_SIZE] = "", safe[MESSAGE_SIZE];
	struct words words;
	struct server server;

	for (size_t i = 0, length = 0; i < args->operand_count; i++, length = strlen(names))
		snprintf(names + length, sizeof(names) - length, " %s", QUOTED(args->operands[i]));
	args_check_key_names(args);
	server_init(&server, args);
	server_open_display(&server);
	server_send(&server, "key_wait%s", names);
	puts(printable(safe, sizeof(safe),
		       server_await_event(&server, &words, "key", cli_deadline_us(timeout_ms))[1]));
}

const struct command command_wait_key = {
	.name = "wait-key",
	.operands = "[NAME...]",
	.summary = "Wait for a key, or for one of these, and print its name",
	.examples = "  glyphctl wait-key --timeout 1m Enter && echo confirmed\n",
	.options = OPTION_BIT(TIMEOUT),
	.most_operands = WORDS_MAX - 1,
	.run = run,
};
