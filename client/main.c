/* glyphctl, the command-line client of glyphd. */
#include "client/cli.h"
#include "client/commands.h"

#include <fcntl.h>
#include <unistd.h>

const char cli_program[] = "glyphctl";

static const struct command *const commands[] = {
	&command_show,	   &command_system,   &command_tail,	  &command_bar,
	&command_spark,	   &command_big,      &command_alert,	  &command_ls,
	&command_rm,	   &command_clear,    &command_backlight, &command_brightness,
	&command_contrast, &command_power,    &command_glyph,	  &command_image,
	&command_key,	   &command_wait_key, &command_choose,	  &command_snapshot,
	&command_view,	   &command_status,   &command_raw,	  NULL,
};

static void print_overview(void)
{
	puts("Usage: glyphctl [-s SOCKET_PATH | -s HOST:PORT] [--wait] COMMAND ...\n\nCommands:");
	for (size_t i = 0; commands[i]; i++)
		printf("  %-11s %s\n", commands[i]->name, commands[i]->summary);
	puts("\nOptions:");
	args_print_options(COMMON_OPTIONS);
	printf("\nExamples:\n%s\n", commands[0]->examples);
	puts("glyphctl COMMAND --help tells more.\n"
	     "Exit codes: 0 success, 1 the daemon refused, 2 wrong usage, 3 no daemon answered.");
}

static void print_help(const struct command *command)
{
	printf("Usage: glyphctl %s [OPTION...]%s%s\n\n%s.\n%s\nOptions:\n", command->name,
	       command->operands ? " " : "", command->operands ? command->operands : "",
	       command->summary, command->details ? command->details : "");
	args_print_options(command->options | COMMON_OPTIONS);
	printf("\nExamples:\n%s", command->examples);
}

/* If a standard stream were closed, the socket would get its number and be used as that stream. */
static void open_standard_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
			cli_fail(EXIT_USAGE, "a standard stream is closed");
}

static void run(const struct args *args)
{
	const struct command *command = args->command;

	if (!command)
		cli_fail(EXIT_USAGE, "no command given; glyphctl --help lists them");
	if (args->operand_count < command->fewest_operands ||
	    args->operand_count > command->most_operands)
		cli_fail(EXIT_USAGE, "%s takes %s; see glyphctl %s --help", command->name,
			 command->operands ? command->operands : "no arguments", command->name);
	command->run(args);
}

int main(int argc, char **argv)
{
	struct args args;

	(void)argc;
	open_standard_streams();
	args_parse(&args, commands, argv);
	if (args.options[OPTION_HELP] && args.command)
		print_help(args.command);
	else if (args.options[OPTION_HELP])
		print_overview();
	else if (args.options[OPTION_VERSION])
		puts("glyphctl " GLYPHD_VERSION);
	else
		run(&args);
	cli_flush_output();
	return EXIT_OK;
}
