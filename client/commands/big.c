#include "client/commands.h"
#include "client/lines.h"
#include "client/place.h"

static void run(const struct args *args)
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

const struct command command_big = {
	.name = "big",
	.operands = "[TEXT]",
	.summary = "Show large digits",
	.details = "With no TEXT it reads a line of standard input. Digits and : . - are "
		   "large.\n",
	.examples = "  glyphctl big 12:34\n",
	.options = TEXT_OPTIONS,
	.most_operands = 1,
	.run = run,
};
