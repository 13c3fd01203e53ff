#include "client/operands.h"

#include <string.h>

void operands_send(const struct args *args, const char *command, const char *suffix,
		   void (*open_server)(struct server *server),
		   void (*explain)(struct server *server, const char *operand))
{
	bool refused = false;
	struct server server;

	server_init(&server, args);
	open_server(&server);
	for (size_t i = 0; i < args->operand_count; i++) {
		server_send(&server, "%s %s%s", command, QUOTED(args->operands[i]), suffix);

		const enum exit_code result = server_await(&server);

		if (result != EXIT_REFUSED) {
			server_require(&server, result);
			continue;
		}
		cli_note("%s", server.problem);
		refused = true;
		if (explain)
			explain(&server, args->operands[i]);
	}
	if (refused)
		exit(EXIT_REFUSED);
}

void operands_send_percent(const struct args *args, const char *command)
{
	char *operand = args->operands[0];
	const size_t digits = strspn(operand, "0123456789");

	if (!digits || (operand[digits] && strcmp(&operand[digits], "%") != 0) ||
	    strtoul(operand, NULL, 10) > 100)
		cli_fail(EXIT_USAGE, "%s takes a whole number from 0 to 100, not \"%s\"",
			 args->command->name, operand);
	operand[digits] = '\0';
	operands_send(args, command, "", server_open_display, NULL);
}
