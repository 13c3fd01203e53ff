#include "client/commands.h"
#include "client/follow.h"
#include "client/input.h"
#include "client/width.h"

#include <stdlib.h>
#include <string.h>

enum { BAR_CELLS_MIN = 4, PERCENT_CELLS = sizeof("100%") - 1 };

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

static void learn_glyphs(struct follower *follower, const char *line)
{
	const struct bar *bar = CONTAINER_OF(follower, struct bar, follower);

	(void)line;
	width_learn_glyphs(&follower->server, bar->label);
	width_learn_glyphs(&follower->server, bar->end_label);
}

/* Leave room for the bar: first without the percentage, and then with shorter labels. */
static void put_bar(struct follower *follower, const char *line, bool replaces)
{
	const struct bar *bar = CONTAINER_OF(follower, struct bar, follower);
	struct server *server = &follower->server;
	size_t room =
		MAX(place_width(&follower->place, server), BAR_CELLS_MIN + 1) - BAR_CELLS_MIN - 1;
	const size_t end_size = width_fit(server, bar->end_label, room / 2);
	char label[TEXT_SIZE], end_label[TEXT_SIZE] = "";

	(void)line, (void)replaces;
	if (end_size) {
		snprintf(end_label, sizeof(end_label), " %.*s", (int)MIN(end_size, TEXT_SIZE - 2),
			 bar->end_label);
		room -= width_of(server, bar->end_label, end_size) + 1;
	}

	const size_t size = MIN(width_fit(server, bar->label, room), TEXT_SIZE - 2);

	snprintf(label, sizeof(label), "%.*s%s", (int)size, bar->label, size ? " " : "");
	if (!bar->has_end_label &&
	    width_of(server, bar->label, size) + PERCENT_CELLS <= room + !size)
		snprintf(end_label, sizeof(end_label), "%3d%%", (int)bar->percent);
	place_put_bar(&follower->place, server, label, bar->percent, end_label);
	place_renew(&follower->place, server);
}

static void run(const struct args *args)
{
	struct bar bar = { .follower = { .place = place_from(args),
					 .replaces_lines = true,
					 .accepts = accept_line,
					 .fit = learn_glyphs,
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
	server_open_display(&follower->server);
	place_set_height(&follower->place, &follower->server, 1);
	follow_run(follower, percent ? line : NULL);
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
