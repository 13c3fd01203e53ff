#include "client/commands.h"
#include "client/operands.h"

#include <inttypes.h>

static void run(const struct args *args)
{
	const int64_t ms = args_ms(args, OPTION_FOR, 0);
	char duration[32] = "";

	args_require_one_of("backlight", args->operands[0],
			    "on, off, open, red, green, yellow, blue, magenta, cyan, white");
	if (args->options[OPTION_FOR])
		snprintf(duration, sizeof(duration), " %" PRId64, MAX(ms, 1));
	operands_send(args, "display_backlight", duration, server_open_display, NULL);
}

const struct command command_backlight = {
	.name = "backlight",
	.operands = "on|off|open|COLOR",
	.summary = "Switch the backlight",
	.details = "\"open\" hands the choice back to the clients and the configuration.\n"
		   "COLOR is red, green, yellow, blue, magenta, cyan or white. \"on\" is the "
		   "configured one.\n",
	.examples = "  glyphctl backlight on --for 3s\n",
	.options = OPTION_BIT(FOR),
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run,
};
