#include "client/commands.h"
#include "client/follow.h"
#include "client/input.h"

#include <stdlib.h>
#include <string.h>

struct bar {
	struct follower follower;
	char label[TEXT_SIZE], end_label[TEXT_SIZE];
	bool has_end_label; /* in place of the percentage */
	double percent;
};

static bool parse_percent(const char *text, double *percent)
{
	char number[NUMBER_SIZE];
	const size_t length = strcspn(text, "%");

	if (length >= sizeof(number) || text[length + strspn(text + length, "% ")])
		return false;
	snprintf(number, sizeof(number), "%.*s", (int)length, text);
	if (!args_parse_number(number, percent))
		return false;
	*percent = CLAMP(*percent, 0, 100);
	return true;
}

/* PERCENT, or the three words LABEL PERCENT END_LABEL. */
static bool parse_line(const char *line, struct bar *bar)
{
	char copy[TEXT_SIZE], *rest, *word[4];

	if (parse_percent(line, &bar->percent))
		return true;
	snprintf(copy, sizeof(copy), "%s", line);
	for (size_t i = 0; i < COUNT_OF(word); i++)
		word[i] = strtok_r(i ? NULL : copy, " ", &rest);
	if (!word[2] || word[3] || !parse_percent(word[1], &bar->percent) || !bar->has_end_label)
		return false;
	snprintf(bar->label, sizeof(bar->label), "%s", word[0]);
	snprintf(bar->end_label, sizeof(bar->end_label), "%s", word[2]);
	return true;
}

static bool accept_line(struct follower *follower, const char *line)
{
	if (parse_line(line, CONTAINER_OF(follower, struct bar, follower)))
		return true;
	cli_note("\"%s\" is not a percentage, such as 73 or 73.5%%", line);
	return false;
}

static void put_bar(struct follower *follower, const char *line, bool replaces)
{
	const struct bar *bar = CONTAINER_OF(follower, struct bar, follower);

	(void)line, (void)replaces;
	place_put_gauge(&follower->place, &follower->server, bar->label, bar->percent,
			bar->has_end_label ? bar->end_label : NULL);
}

static void run(const struct args *args)
{
	struct bar bar = { .follower = { .place = place_from(args),
					 .replaces_lines = true,
					 .accepts = accept_line,
					 .add = put_bar },
			   .has_end_label = args->operand_count > 2 };
	struct follower *follower = &bar.follower;
	const char *percent = strcmp(args->operands[1], "-") ? args->operands[1] : NULL;
	char line[TEXT_SIZE];

	if (follower->place.bottom > follower->place.top)
		cli_fail(EXIT_USAGE, "a bar has one row; use --row");
	input_clean(line, percent ? percent : "0", ENCODING_AUTO);
	if (!parse_percent(line, &bar.percent))
		cli_fail(EXIT_USAGE, "\"%s\" is not a percentage, such as 73 or 73.5%%", line);
	server_init(&follower->server, args);
	input_clean(bar.label, args->operands[0], follower->server.encoding);
	input_clean(bar.end_label, bar.has_end_label ? args->operands[2] : "",
		    follower->server.encoding);
	follow_run(follower, 1, percent ? line : NULL);
}

const struct command command_bar = {
	.name = "bar",
	.operands = "LABEL PERCENT [END_LABEL]",
	.summary = "Show a gauge",
	.details = "END_LABEL stands in place of the percentage. With - for PERCENT it follows\n"
		   "standard input: one number a line, or with an END_LABEL all three words.\n",
	.examples = "  glyphctl bar --row 2 Disk 73\n"
		    "  glyphctl bar --row 4 1:23 34 4:05\n"
		    "  pv -n disk.img 2>&1 >copy.img | glyphctl bar Copy -\n",
	.options = TEXT_OPTIONS,
	.fewest_operands = 2,
	.most_operands = 3,
	.run = run,
};
