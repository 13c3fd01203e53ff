#include "client/commands.h"
#include "client/operands.h"

static void run(const struct args *args)
{
	args_check_key_names(args);
	operands_send(args, "key_press", "", server_open, NULL);
}

const struct command command_key = {
	.name = "key",
	.operands = "NAME...",
	.summary = "Press keys of the module",
	.details = "The usual names are Escape, Enter, Up, Down, Left and Right.\n",
	.examples = "  glyphctl key Down Enter\n",
	.fewest_operands = 1,
	.most_operands = SIZE_MAX,
	.run = run,
};
