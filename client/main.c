/* glyphctl: glyphd's client for shells. */
#include "commands.h"
#include "outcome.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

/* Were one of them closed, the connection would take its number and be read as the input. */
static void open_standard_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
			fail(OUTCOME_USAGE, "a standard stream is closed");
}

static void run(const struct request *request)
{
	const struct command *command = request->command;

	if (!command)
		fail(OUTCOME_USAGE, "no command given; glyphctl --help lists them");
	if (request->operand_count < command->fewest_operands ||
	    request->operand_count > command->most_operands)
		fail(OUTCOME_USAGE, "%s takes %s; see glyphctl %s --help", command->name,
		     *command->operands ? command->operands : "no arguments", command->name);
	command->run(request);
}

int main(int argc, char **argv)
{
	struct request request;

	(void)argc;
	open_standard_streams();
	request_parse(&request, argv);
	if (request.options[OPTION_HELP])
		command_print_help(request.command);
	else if (request.options[OPTION_VERSION])
		puts("glyphctl " GLYPHD_VERSION);
	else
		run(&request);
	flush_output();
	return OUTCOME_OK;
}
