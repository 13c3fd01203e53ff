#include "client/commands.h"
#include "client/follow.h"
#include "client/lines.h"

static void put_line(struct follower *follower, const char *line, bool replaces)
{
	(void)replaces;
	place_put_box(&follower->place, &follower->server, "big", QUOTED(line));
}

static void run(const struct args *args)
{
	struct follower follower = { .place = place_from(args),
				     .replaces_lines = true,
				     .add = put_line };
	const struct lines *lines = NULL;

	follower.place.stretches = true;
	server_init(&follower.server, args);
	if (args->options[OPTION_FOLLOW])
		follow_require_no_operands(args);
	else
		lines = lines_gather(args, follower.server.encoding, 1, false);
	follow_run(&follower, TO_EDGE, lines ? lines->text[0] : NULL);
	if (lines && lines->overflowed)
		cli_note("only the first line is shown");
}

const struct command command_big = {
	.name = "big",
	.operands = "[TEXT]",
	.summary = "Show large digits",
	.details = "With no TEXT it reads a line of standard input. Digits and : . - are "
		   "large.\n",
	.examples = "  glyphctl big 12:34\n"
		    "  while date +%H:%M; do sleep 10; done | glyphctl big --follow\n",
	.options = TEXT_OPTIONS | OPTION_BIT(FOLLOW),
	.most_operands = 1,
	.run = run,
};
