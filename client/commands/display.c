/* The commands that adjust the module itself: backlight, brightness, contrast and power. */
#include "client/commands.h"
#include "client/server.h"

#include <inttypes.h>
#include <string.h>

static void send_percent(const struct args *args, const char *command)
{
	char *operand = args->operands[0];
	const size_t digits = strspn(operand, "0123456789");

	if (!digits || (operand[digits] && strcmp(&operand[digits], "%") != 0) ||
	    strtoul(operand, NULL, 10) > 100)
		cli_fail(EXIT_USAGE, "%s takes a whole number from 0 to 100, not \"%s\"",
			 args->command->name, operand);
	operand[digits] = '\0';
	server_send_operands(args, command, "", server_open_display, NULL);
}

static void run_backlight(const struct args *args)
{
	const int64_t ms = args_ms(args, OPTION_FOR, 0);
	char duration[32] = "";

	args_require_one_of("backlight", args->operands[0],
			    "on, off, open, red, green, yellow, blue, magenta, cyan, white");
	if (args->options[OPTION_FOR])
		snprintf(duration, sizeof(duration), " %" PRId64, MAX(ms, 1));
	server_send_operands(args, "display_backlight", duration, server_open_display, NULL);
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
	.run = run_backlight,
};

static void run_brightness(const struct args *args)
{
	send_percent(args,
		     args->options[OPTION_OFF] ? "display_off_brightness" : "display_brightness");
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
	.run = run_brightness,
};

static void run_contrast(const struct args *args)
{
	send_percent(args, "display_contrast");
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
	.run = run_contrast,
};

static void run_power(const struct args *args)
{
	args_require_one_of("power", args->operands[0], "on, off");
	server_send_operands(args, "display_power", "", server_open_display, NULL);
}

const struct command command_power = {
	.name = "power",
	.operands = "on|off",
	.summary = "Switch the display, keeping its text",
	.examples = "  glyphctl power off\n",
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run_power,
};
