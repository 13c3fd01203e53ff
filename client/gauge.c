/* bar and spark: numbers as pictures. */
#include "base/frame.h"
#include "commands.h"
#include "follow.h"
#include "input.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_SIZE = 32, BAR_CELLS_MIN = 4, PERCENT_CELLS = sizeof("100%") - 1 };

struct gauge {
	struct follower follower;
	const char *given_label;
	char label[TEXT_SIZE];
	bool shows_percent;
	char low[NUMBER_SIZE], high[NUMBER_SIZE];
};

static struct gauge *gauge_of(struct follower *follower)
{
	return CONTAINER_OF(follower, struct gauge, follower);
}

static bool parse_percent(const char *text, double *percent)
{
	char number[NUMBER_SIZE];
	const size_t length = strcspn(text, "%");

	if (length >= sizeof(number) || text[length + strspn(text + length, "% ")])
		return false;
	snprintf(number, sizeof(number), "%.*s", (int)length, text);
	if (!parse_number(number, percent))
		return false;
	*percent = CLAMP(*percent, 0, 100);
	return true;
}

/* Leave room for the bar, without the percentage if need be, and then with a shorter label. */
static void fit_label(struct follower *follower)
{
	struct gauge *bar = gauge_of(follower);
	const struct link *link = &follower->link;

	input_clean(bar->label, bar->given_label, link->encoding);
	const size_t room = MAX(link->cols, BAR_CELLS_MIN + 1) - BAR_CELLS_MIN - 1;
	letter_t letters[COLS_MAX];
	/* Only the daemon knows whether :name: is a glyph, and so how wide it is. */
	const bool may_name_glyph = strchr(bar->label, ':') != strrchr(bar->label, ':');
	const size_t most = may_name_glyph ? 1 : COLS_MAX;
	size_t count, length = strlen(bar->label);

	while ((count = text_decode(bar->label, link->encoding, letters, most)) > room) {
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
	const struct gauge *bar = gauge_of(follower);
	char figure[NUMBER_SIZE] = "";
	double percent;

	(void)replaces;
	if (!parse_percent(line, &percent))
		return;
	if (bar->shows_percent)
		snprintf(figure, sizeof(figure), "%3d%%", (int)percent);
	place_send(&follower->place, &follower->link, "widget_put", "pbar 1 %u %u %d %s %s",
		   follower->place.top, follower->link.cols, percent < 1 ? 0 : (int)(percent * 10),
		   QUOTED(bar->label), QUOTED(figure));
}

static bool accept_percent(const char *line)
{
	double percent;

	if (parse_percent(line, &percent))
		return true;
	note("\"%s\" is not a percentage, such as 73 or 73.5%%", line);
	return false;
}

void run_bar(const struct request *request)
{
	struct gauge bar = { .follower = { .place = place_from(request),
					   .accepts = accept_percent,
					   .fit = fit_label,
					   .add = put_bar },
			     .given_label = request->operands[0] };
	struct follower *follower = &bar.follower;
	const char *percent = strcmp(request->operands[1], "-") ? request->operands[1] : NULL;
	char line[TEXT_SIZE];

	if (follower->place.bottom > follower->place.top)
		fail(OUTCOME_USAGE, "a bar has one row; use --row");
	input_clean(line, percent ? percent : "0", ENCODING_AUTO);
	if (!accept_percent(line))
		exit(OUTCOME_USAGE);
	link_init(&follower->link, request);
	link_open_display(&follower->link);
	place_settle(&follower->place, &follower->link, 1);
	follow(follower, percent ? line : NULL);
}

/* Move past the next of the words in a line. False if it is not a number. */
static bool take_value(const char **line, double *value)
{
	const char *word = *line + strspn(*line, " ");
	const size_t length = strcspn(word, " ");
	char text[NUMBER_SIZE];

	*line = word + length + strspn(word + length, " ");
	snprintf(text, sizeof(text), "%.*s", (int)length, word);
	return length < sizeof(text) && parse_number(text, value);
}

static bool accept_values(const char *line)
{
	double value;

	for (const char *rest = line; *rest;) {
		if (!take_value(&rest, &value)) {
			note("\"%s\" is not a number such as 1234.5, or a list of them", line);
			return false;
		}
	}
	return true;
}

static void put_spark(struct follower *follower)
{
	const struct gauge *spark = gauge_of(follower);
	char data[LINE_SIZE];

	snprintf(data, sizeof(data), "%s %s %s", spark->low, spark->high, QUOTED(spark->label));
	place_put_box(&follower->place, &follower->link, "spark", data);
}

static void add_values(struct follower *follower, const char *line, bool replaces)
{
	enum { VALUES_PER_COMMAND = WORDS_MAX - 3 };
	double value;

	size_t count = 0;

	(void)replaces;
	/* No graph shows more values than these. */
	for (const char *rest = line; take_value(&rest, &value);)
		if (++count > COLS_MAX)
			take_value(&line, &value);
	while (*line) {
		char values[VALUES_PER_COMMAND * NUMBER_SIZE] = "";
		size_t length = 0;

		for (unsigned i = 0; i < VALUES_PER_COMMAND && take_value(&line, &value); i++)
			length += (size_t)snprintf(values + length, NUMBER_SIZE, " %.9g", value);
		place_send(&follower->place, &follower->link, "spark_append", "%s", values);
	}
}

static void read_limit(char limit[NUMBER_SIZE], const char *option, const char *text)
{
	double value;

	if (!text || strcmp(text, "auto") == 0)
		snprintf(limit, NUMBER_SIZE, "auto");
	else if (parse_number(text, &value))
		snprintf(limit, NUMBER_SIZE, "%.9g", value);
	else
		fail(OUTCOME_USAGE, "%s \"%s\" is not a number such as 1234.5", option, text);
}

/* The values among the operands that the graph has room for, as one line. */
static void join_values(char line[TEXT_SIZE], char *const *values, size_t count)
{
	size_t length = 0;

	*line = '\0';
	for (size_t i = 0; i < count; i++) {
		char cleaned[TEXT_SIZE];
		double value;

		input_clean(cleaned, values[i], ENCODING_AUTO);
		if (!parse_number(cleaned, &value))
			fail(OUTCOME_USAGE, "\"%s\" is not a number such as 1234.5", values[i]);
		if (count - i <= COLS_MAX)
			length += (size_t)snprintf(line + length, NUMBER_SIZE, "%.9g ", value);
	}
}

void run_spark(const struct request *request)
{
	struct gauge spark = { .follower = { .place = place_from(request),
					     .waits_for_line_ends = true,
					     .accepts = accept_values,
					     .put = put_spark,
					     .add = add_values } };
	struct follower *follower = &spark.follower;
	double value;
	const bool has_label =
		request->operand_count && !parse_number(request->operands[0], &value);
	char line[TEXT_SIZE];

	read_limit(spark.low, "--min", request->options[OPTION_MIN]);
	read_limit(spark.high, "--max", request->options[OPTION_MAX]);
	join_values(line, request->operands + has_label, request->operand_count - has_label);
	link_init(&follower->link, request);
	link_open_display(&follower->link);
	input_clean(spark.label, has_label ? request->operands[0] : "", follower->link.encoding);
	place_settle(&follower->place, &follower->link,
		     follower->place.whole ? follower->link.rows : 1);
	follow(follower, *line ? line : NULL);
}
