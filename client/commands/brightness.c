#include "client/commands.h"
#include "client/operands.h"

static void run(const struct args *args)
{
	operands_send_percent(args, args->options[OPTION_OFF] ? "display_off_brightness"
							      : "display_brightness");
}

const struct command command_brightness = {
	.name = "brightness",
	.operands = "PERCENT",
	.summary = "Dim the backlight, or a display that shines by itself",
	.details =
		"It holds until the daemon is reloaded. glyphctl status shows the present value.\n",
	.examples = "  glyphctl brightness 40\n"
		    "  glyphctl brightness --off 5\n",
	.options = OPTION_BIT(OFF),
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run,
};
