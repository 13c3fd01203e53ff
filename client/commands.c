#include "commands.h"

#include "base/spelling.h"
#include "outcome.h"
#include "protocol/words.h"

#include <stdio.h>
#include <string.h>

#define PLACE_OPTIONS                                                                              \
	(OPTION_BIT(NAME) | OPTION_BIT(ROW) | OPTION_BIT(ROWS) | OPTION_BIT(TTL) |                 \
	 OPTION_BIT(PRIORITY))
#define TEXT_OPTIONS (PLACE_OPTIONS | OPTION_BIT(ENCODING))

static const struct command commands[] = {
	{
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
		.run = run_show,
	},
	{
		.name = "tail",
		.operands = "",
		.summary = "Scroll standard input, line by line as it comes",
		.details = "A carriage return rewrites the line. If the daemon restarts, it "
			   "reconnects.\n",
		.examples = "  journalctl -f -o cat | glyphctl tail --rows 2-4\n",
		.options = TEXT_OPTIONS | OPTION_BIT(SLIDE),
		.run = run_tail,
	},
	{
		.name = "bar",
		.operands = "LABEL PERCENT",
		.summary = "Show a gauge",
		.details = "With - for PERCENT it follows standard input, one number a line.\n",
		.examples = "  glyphctl bar --row 2 Disk 73\n"
			    "  pv -n disk.img 2>&1 >copy.img | glyphctl bar Copy -\n",
		.options = TEXT_OPTIONS,
		.fewest_operands = 2,
		.most_operands = 2,
		.run = run_bar,
	},
	{
		.name = "spark",
		.operands = "[LABEL] [VALUE...]",
		.summary = "Add values to a history graph",
		.details = "With no VALUE it follows standard input. The newest value is at the "
			   "right.\n",
		.examples = "  glyphctl spark --row 4 --min 0 Load 0.42\n",
		.options = TEXT_OPTIONS | OPTION_BIT(MIN) | OPTION_BIT(MAX),
		.most_operands = SIZE_MAX,
		.run = run_spark,
	},
	{
		.name = "big",
		.operands = "[TEXT]",
		.summary = "Show large digits",
		.details = "With no TEXT it reads a line of standard input. Digits and : . - are "
			   "large.\n",
		.examples = "  glyphctl big 12:34\n",
		.options = TEXT_OPTIONS,
		.most_operands = 1,
		.run = run_big,
	},
	{
		.name = "alert",
		.operands = "[LINE...]",
		.summary = "Interrupt whatever is showing, then give way",
		.details =
			"Each alert is a screen of its own, and lasts 10s unless --ttl is given.\n",
		.examples = "  glyphctl alert --ttl 30s \"Door open\"\n",
		.options = OPTION_BIT(NAME) | OPTION_BIT(TTL) | OPTION_BIT(ALIGN) |
			   OPTION_BIT(ENCODING),
		.most_operands = SIZE_MAX,
		.run = run_alert,
	},
	{
		.name = "ls",
		.operands = "",
		.summary = "List the screens, and why each is or is not showing",
		.examples = "  glyphctl ls\n",
		.run = run_ls,
	},
	{
		.name = "rm",
		.operands = "NAME...",
		.summary = "Remove kept screens",
		.examples = "  glyphctl rm main\n",
		.fewest_operands = 1,
		.most_operands = SIZE_MAX,
		.run = run_rm,
	},
	{
		.name = "backlight",
		.operands = "on|off|open|COLOR",
		.summary = "Switch the backlight",
		.details = "\"open\" hands the choice back to the clients and the configuration.\n"
			   "COLOR is red, green, yellow, blue, magenta, cyan or white.\n",
		.examples = "  glyphctl backlight on --for 3s\n",
		.options = OPTION_BIT(FOR),
		.fewest_operands = 1,
		.most_operands = 1,
		.run = run_backlight,
	},
	{
		.name = "power",
		.operands = "on|off",
		.summary = "Switch the display, keeping its text",
		.examples = "  glyphctl power off\n",
		.fewest_operands = 1,
		.most_operands = 1,
		.run = run_power,
	},
	{
		.name = "glyph",
		.operands = "NAME ROW...",
		.summary = "Define a character, which then shows for :NAME: in any text",
		.details = "Give up to 8 rows from the top, each as five dots (.#.#. or 01010) or "
			   "as a\n"
			   "number (10, 0x0a). A NAME that is one non-ASCII letter redraws that "
			   "letter.\n",
		.examples = "  glyphctl glyph bell ..#.. .###. .###. .###. '#####' ..... ..#..\n"
			    "  glyphctl show \":bell: Dinner\"\n",
		.options = OPTION_BIT(STAND_IN) | OPTION_BIT(REMOVE),
		.fewest_operands = 1,
		.most_operands = 9,
		.run = run_glyph,
	},
	{
		.name = "image",
		.operands = "FILE.pbm",
		.summary = "Show a picture, on a WS0010 in graphic mode",
		.details = "Black dots are lit. A FILE of - is standard input.\n",
		.examples = "  glyphctl image logo.pbm\n"
			    "  convert logo.png -resize 100x16 pbm:- | glyphctl image -\n",
		.options = PLACE_OPTIONS,
		.fewest_operands = 1,
		.most_operands = 1,
		.run = run_image,
	},
	{
		.name = "key",
		.operands = "NAME...",
		.summary = "Press keys of the module",
		.details = "The usual names are Escape, Enter, Up, Down, Left and Right.\n",
		.examples = "  glyphctl key Down Enter\n",
		.fewest_operands = 1,
		.most_operands = SIZE_MAX,
		.run = run_key,
	},
	{
		.name = "wait-key",
		.operands = "[NAME...]",
		.summary = "Wait for a key, or for one of these, and print its name",
		.examples = "  glyphctl wait-key --timeout 1m Enter && echo confirmed\n",
		.options = OPTION_BIT(TIMEOUT),
		.most_operands = WORDS_MAX - 1,
		.run = run_wait_key,
	},
	{
		.name = "choose",
		.operands = "[ITEM...]",
		.summary = "Show a menu, and print the item that was chosen",
		.details = "With no ITEM it reads one from each line of standard input.\n"
			   "It exits 1 if the menu is left with no choice.\n",
		.examples = "  station=$(glyphctl choose --title Radio Jazz News Rock)\n",
		.options = OPTION_BIT(TITLE) | OPTION_BIT(TIMEOUT) | OPTION_BIT(ENCODING),
		.most_operands = SIZE_MAX,
		.run = run_choose,
	},
	{
		.name = "snapshot",
		.operands = "",
		.summary = "Print what the glass shows",
		.details = "Piped, it prints exactly one UTF-8 line for each row, padded to the "
			   "width.\n",
		.examples = "  glyphctl snapshot --svg display.svg\n",
		.options = OPTION_BIT(SVG),
		.run = run_snapshot,
	},
	{
		.name = "view",
		.operands = "",
		.summary = "Watch the module live; the keyboard acts as its keys",
		.details =
			"Arrows, Enter, Escape and letters go to the module. q or Ctrl-C quits.\n"
			"Piped, it prints the text each time that it changes.\n",
		.examples = "  glyphctl view\n"
			    "  ssh -t pi.local glyphctl view --text\n",
		.options = OPTION_BIT(TEXT) | OPTION_BIT(FRAMES),
		.run = run_view,
	},
	{
		.name = "status",
		.operands = "",
		.summary = "Print health, clients, and the bus and repair counters",
		.examples = "  glyphctl status --json\n",
		.options = OPTION_BIT(JSON),
		.run = run_status,
	},
	{
		.name = "raw",
		.operands = "",
		.summary = "Send protocol lines from standard input, and print the replies",
		.details = "It has said hello already. It exits 1 if any reply was \"huh?\".\n",
		.examples = "  echo capabilities | glyphctl raw\n",
		.run = run_raw,
	},
};

const struct command *command_named(const char *name)
{
	struct spelling spelling = { .typed = name };

	for (size_t i = 0; i < COUNT_OF(commands); i++) {
		if (strcmp(commands[i].name, name) == 0)
			return &commands[i];
		spelling_offer(&spelling, commands[i].name);
	}
	fail(OUTCOME_USAGE, "unknown command \"%s\"; %s", name,
	     spelling.nearest ? spelling_advice(&spelling).text : "glyphctl --help lists them");
}

static void print_overview(void)
{
	puts("Usage: glyphctl [-s SOCKET_PATH | -s HOST:PORT] [--wait] COMMAND ...\n\nCommands:");
	for (size_t i = 0; i < COUNT_OF(commands); i++)
		printf("  %-10s %s\n", commands[i].name, commands[i].summary);
	puts("\nOptions:");
	request_print_options(COMMON_OPTIONS);
	printf("\nExamples:\n%s\n", commands[0].examples);
	puts("glyphctl COMMAND --help tells more.\n"
	     "Exit codes: 0 success, 1 the daemon refused, 2 wrong usage, 3 no daemon answered.");
}

void command_print_help(const struct command *command)
{
	if (!command) {
		print_overview();
		return;
	}
	printf("Usage: glyphctl %s [OPTION...]%s%s\n\n%s.\n%s\nOptions:\n", command->name,
	       *command->operands ? " " : "", command->operands, command->summary,
	       command->details ? command->details : "");
	request_print_options(command->options | COMMON_OPTIONS);
	printf("\nExamples:\n%s", command->examples);
}
