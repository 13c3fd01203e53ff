#include "client/commands.h"
#include "client/operands.h"

static void run(const struct args *args)
{
	args_require_one_of("power", args->operands[0], "on, off");
	operands_send(args, "display_power", "", server_open_display, NULL);
}

const struct command command_power = {
	.name = "power",
	.operands = "on|off",
	.summary = "Switch the display, keeping its text",
	.examples = "  glyphctl power off\n",
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run,
};
