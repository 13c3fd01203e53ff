#include "client/commands.h"
#include "client/follow.h"
#include "client/lines.h"

static void put_line(struct follower *follower, const char *line, bool replaces)
{
	(void)replaces;
	place_put_box(&follower->place, &follower->server, "big", QUOTED(line));
	place_renew(&follower->place, &follower->server);
}

static void follow(const struct args *args)
{
	struct follower follower = { .place = place_from(args),
				     .replaces_lines = true,
				     .add = put_line };

	follow_require_no_operands(args);
	server_init(&follower.server, args);
	server_open_display(&follower.server);
	place_set_height(&follower.place, &follower.server,
			 place_rows_left(&follower.place, &follower.server));
	follow_run(&follower, NULL);
}

static void show_once(const struct args *args)
{
	struct place place = place_from(args);
	struct server server;

	server_init(&server, args);

	const struct lines *lines = lines_gather(args, server.encoding, 1, false);

	server_open_display(&server);
	if (lines->overflowed)
		cli_note("only the first line is shown");
	place_set_height(&place, &server, place_rows_left(&place, &server));
	place_show_box(&place, &server, "big", QUOTED(lines->text[0]));
}

static void run(const struct args *args)
{
	(args->options[OPTION_FOLLOW] ? follow : show_once)(args);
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
