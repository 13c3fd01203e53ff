#include "client/commands.h"
#include "client/labels.h"

static void run(const struct args *args)
{
	labels_show(args, place_from(args));
}

const struct command command_show = {
	.name = "show",
	.operands = "[LINE...]",
	.summary = "Put lines on a kept screen",
	.details = "With no LINE it reads standard input. The text stays after the command "
		   "exits,\n"
		   "and long lines scroll. Without --row it replaces the whole screen, "
		   "which is\n"
		   "\"main\" unless -n names another. Put -- before text that might be an "
		   "option.\n",
	.examples = "  glyphctl show \"Hello\" \"21°C\"\n"
		    "  date +%H:%M | glyphctl show --row 2 --align right\n"
		    "  glyphctl show -n backup --ttl 1h \"Backup done\"\n",
	.options = TEXT_OPTIONS | OPTION_BIT(ALIGN),
	.most_operands = SIZE_MAX,
	.run = run,
};
