#include "client/commands.h"
#include "client/follow.h"
#include "client/input.h"
#include "common/frame.h"

#include <stdlib.h>
#include <string.h>

enum { BAR_CELLS_MIN = 4, PERCENT_CELLS = sizeof("100%") - 1 };

struct bar {
	struct follower follower;
	const char *given_label;
	char label[TEXT_SIZE];
	bool shows_percent;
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

/* Leave room for the bar, without the percentage if need be, and then with a shorter label. */
static void fit_label(struct follower *follower)
{
	struct bar *bar = CONTAINER_OF(follower, struct bar, follower);
	const struct server *server = &follower->server;

	input_clean(bar->label, bar->given_label, server->encoding);
	const size_t room = MAX(server->cols, BAR_CELLS_MIN + 1) - BAR_CELLS_MIN - 1;
	letter_t letters[COLS_MAX];
	/* Only the daemon knows whether :name: is a glyph, and so how wide it is. */
	const bool may_name_glyph = strchr(bar->label, ':') != strrchr(bar->label, ':');
	const size_t most = may_name_glyph ? 1 : COLS_MAX;
	size_t count, length = strlen(bar->label);

	while ((count = text_decode(bar->label, server->encoding, letters, most)) > room) {
		while (--length && (bar->label[length] & 0xc0) == 0x80)
			continue;
		bar->label[length] = '\0';
	}
	bar->shows_percent = count + PERCENT_CELLS <= room + !count;
	if (count)
		snprintf(bar->label + length, sizeof(bar->label) - length, " ");
}

static void put_bar(struct follower *follower, const char *line, bool replaces)
{
	const struct bar *bar = CONTAINER_OF(follower, struct bar, follower);
	char figure[NUMBER_SIZE] = "";
	double percent;

	(void)replaces;
	if (!parse_percent(line, &percent))
		return;
	if (bar->shows_percent)
		snprintf(figure, sizeof(figure), "%3d%%", (int)percent);
	place_send(&follower->place, &follower->server, "widget_put", "pbar 1 %u %u %d %s %s",
		   follower->place.top, follower->server.cols,
		   percent < 1 ? 0 : (int)(percent * 10), QUOTED(bar->label), QUOTED(figure));
}

static bool accept_percent(const char *line)
{
	double percent;

	if (parse_percent(line, &percent))
		return true;
	cli_note("\"%s\" is not a percentage, such as 73 or 73.5%%", line);
	return false;
}

static void run(const struct args *args)
{
	struct bar bar = { .follower = { .place = place_from(args),
					 .accepts = accept_percent,
					 .fit = fit_label,
					 .add = put_bar },
			   .given_label = args->operands[0] };
	struct follower *follower = &bar.follower;
	const char *percent = strcmp(args->operands[1], "-") ? args->operands[1] : NULL;
	char line[TEXT_SIZE];

	if (follower->place.bottom > follower->place.top)
		cli_fail(EXIT_USAGE, "a bar has one row; use --row");
	input_clean(line, percent ? percent : "0", ENCODING_AUTO);
	if (!accept_percent(line))
		exit(EXIT_USAGE);
	server_init(&follower->server, args);
	server_open_display(&follower->server);
	place_set_height(&follower->place, &follower->server, 1);
	follow_run(follower, percent ? line : NULL);
}

const struct command command_bar = {
	.name = "bar",
	.operands = "LABEL PERCENT",
	.summary = "Show a gauge",
	.details = "With - for PERCENT it follows standard input, one number a line.\n",
	.examples = "  glyphctl bar --row 2 Disk 73\n"
		    "  pv -n disk.img 2>&1 >copy.img | glyphctl bar Copy -\n",
	.options = TEXT_OPTIONS,
	.fewest_operands = 2,
	.most_operands = 2,
	.run = run,
};
