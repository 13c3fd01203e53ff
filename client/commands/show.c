#include "client/commands.h"
#include "client/follow.h"
#include "client/labels.h"

struct followed_text {
	struct follower follower;
	const char *align;
	bool wraps;
};

static void put_line(struct follower *follower, const char *line, bool replaces)
{
	const struct followed_text *text = CONTAINER_OF(follower, struct followed_text, follower);
	static struct lines lines;

	(void)replaces;
	lines.count = 1;
	snprintf(lines.text[0], TEXT_SIZE, "%s", line);
	labels_put_all(&follower->place, &follower->server, &lines, text->align, text->wraps);
}

static void follow(const struct args *args)
{
	struct followed_text text = {
		{ .place = place_from(args), .replaces_lines = true, .add = put_line },
		labels_alignment(args),
		args->options[OPTION_WRAP],
	};
	struct follower *follower = &text.follower;

	follow_require_no_operands(args);
	server_init(&follower->server, args);
	follow_run(follower, text.wraps ? TO_EDGE : 1, NULL);
}

static void run(const struct args *args)
{
	if (args->options[OPTION_FOLLOW])
		follow(args);
	else
		labels_show(args, place_from(args), args->options[OPTION_WRAP]);
}

const struct command command_show = {
	.name = "show",
	.operands = "[LINE...]",
	.summary = "Put lines on a kept screen",
	.details = "With no LINE it reads standard input. The text stays after the command\n"
		   "exits, and long lines scroll. Without --row or --cols it replaces the\n"
		   "whole screen, which is \"main\" unless -n names another. Put -- before\n"
		   "text that might be an option.\n",
	.examples = "  glyphctl show \"Hello\" \"21°C\"\n"
		    "  date +%H:%M | glyphctl show --row 2 --cols 12-16\n"
		    "  glyphctl show -n backup --ttl 1h30m --wrap \"Backup of /home done\"\n",
	.options = TEXT_OPTIONS | OPTION_BIT(ALIGN) | OPTION_BIT(WRAP) | OPTION_BIT(FOLLOW),
	.most_operands = SIZE_MAX,
	.run = run,
};
