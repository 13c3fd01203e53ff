#include "client/commands.h"
#include "client/operands.h"

static void run(const struct args *args)
{
	operands_send_percent(args, "display_contrast");
}

const struct command command_contrast = {
	.name = "contrast",
	.operands = "PERCENT",
	.summary = "Set the contrast, where the controller has one",
	.details =
		"It holds until the daemon is reloaded. glyphctl status shows the present value.\n",
	.examples = "  glyphctl contrast 45\n",
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run,
};
