/* The commands that draw numbers: bar shows a gauge, and spark a history graph. */
#include "client/commands.h"
#include "client/follow.h"
#include "client/input.h"
#include "common/frame.h"

#include <string.h>

enum { NUMBER_SIZE = 32 };

struct bar {
	struct follower follower;
	char label[TEXT_SIZE], end_label[TEXT_SIZE];
	bool has_end_label; /* in place of the percentage */
	double percent;
};

/* A failure leaves *percent alone, because an earlier line's value may still wait to be sent. */
static bool parse_percent(const char *text, double *percent)
{
	char number[NUMBER_SIZE];
	double value;
	const size_t length = strcspn(text, "%");

	if (length >= sizeof(number) || text[length + strspn(text + length, "% ")])
		return false;
	snprintf(number, sizeof(number), "%.*s", (int)length, text);
	if (!args_parse_number(number, &value))
		return false;
	*percent = CLAMP(value, 0, 100);
	return true;
}

/* A line of input is PERCENT, or the three words LABEL PERCENT END_LABEL. */
static bool parse_bar_line(const char *line, struct bar *bar)
{
	char copy[TEXT_SIZE], *rest, *word[4];

	if (parse_percent(line, &bar->percent))
		return true;
	snprintf(copy, sizeof(copy), "%s", line);
	for (size_t i = 0; i < COUNT_OF(word); i++)
		word[i] = strtok_r(i ? NULL : copy, " ", &rest);
	if (!bar->has_end_label || !word[2] || word[3] || !parse_percent(word[1], &bar->percent))
		return false;
	snprintf(bar->label, sizeof(bar->label), "%s", word[0]);
	snprintf(bar->end_label, sizeof(bar->end_label), "%s", word[2]);
	return true;
}

static bool accept_percent(struct follower *follower, const char *line)
{
	if (parse_bar_line(line, CONTAINER_OF(follower, struct bar, follower)))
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

static void run_bar(const struct args *args)
{
	struct bar bar = { .follower = { .place = place_from(args),
					 .replaces_lines = true,
					 .accepts = accept_percent,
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
	.run = run_bar,
};

struct spark {
	struct follower follower;
	char label[TEXT_SIZE], low[NUMBER_SIZE], high[NUMBER_SIZE];
};

/* Reads the line's next word as a number and moves past it. Returns false if it is no number. */
static bool take_value(const char **line, double *value)
{
	const char *word = *line + strspn(*line, " ");
	const size_t length = strcspn(word, " ");
	char text[NUMBER_SIZE];

	*line = word + length + strspn(word + length, " ");
	snprintf(text, sizeof(text), "%.*s", (int)length, word);
	return length < sizeof(text) && args_parse_quantity(text, value);
}

static bool accept_values(struct follower *follower, const char *line)
{
	double value;

	(void)follower;

	for (const char *rest = line; *rest;) {
		if (!take_value(&rest, &value)) {
			cli_note("\"%s\" is not a number such as 1234.5 or 340k, or a list of them",
				 line);
			return false;
		}
	}
	return true;
}

static void put_spark(struct follower *follower)
{
	const struct spark *spark = CONTAINER_OF(follower, struct spark, follower);
	char data[LINE_SIZE];

	snprintf(data, sizeof(data), "%s %s %s", spark->low, spark->high, QUOTED(spark->label));
	place_put_box(&follower->place, &follower->server, "spark", data);
}

static void add_values(struct follower *follower, const char *line, bool replaces)
{
	enum { VALUES_PER_COMMAND = WORDS_MAX - 3 };
	double value;
	size_t count = 0;

	(void)replaces;
	/* No graph shows more than PIXELS_WIDTH_MAX values, so older values are skipped. */
	for (const char *rest = line; take_value(&rest, &value);)
		if (++count > PIXELS_WIDTH_MAX)
			take_value(&line, &value);
	while (*line) {
		char values[VALUES_PER_COMMAND * NUMBER_SIZE] = "";
		size_t length = 0;

		for (unsigned i = 0; i < VALUES_PER_COMMAND && take_value(&line, &value); i++)
			length += (size_t)snprintf(values + length, NUMBER_SIZE, " %.9g", value);
		place_send(&follower->place, &follower->server, "spark_append", "%s", values);
	}
}

static void read_limit(char limit[NUMBER_SIZE], const char *option, const char *text)
{
	double value;

	if (!text || strcmp(text, "auto") == 0)
		snprintf(limit, NUMBER_SIZE, "auto");
	else if (args_parse_quantity(text, &value))
		snprintf(limit, NUMBER_SIZE, "%.9g", value);
	else
		cli_fail(EXIT_USAGE, "%s \"%s\" is not a number such as 1234.5 or 340k", option,
			 text);
}

_Static_assert(PIXELS_WIDTH_MAX * sizeof("-1.23456789e-308") < TEXT_SIZE,
	       "a whole graph's values must fit in one line");

/* Joins the last PIXELS_WIDTH_MAX values into one line, after checking all of them. */
static void join_values(char line[TEXT_SIZE], char *const *values, size_t count)
{
	size_t length = 0;

	*line = '\0';
	for (size_t i = 0; i < count; i++) {
		char cleaned[TEXT_SIZE];
		double value;

		input_clean(cleaned, values[i], ENCODING_AUTO);
		if (!args_parse_quantity(cleaned, &value))
			cli_fail(EXIT_USAGE, "\"%s\" is not a number such as 1234.5 or 340k",
				 values[i]);
		if (count - i <= PIXELS_WIDTH_MAX)
			length +=
				(size_t)snprintf(line + length, TEXT_SIZE - length, "%.9g ", value);
	}
}

static bool has_unit(const char *word)
{
	double value;

	return !args_parse_number(word, &value) && args_parse_quantity(word, &value);
}

/* 5G or 4k is a likely label, so it is a value only if another value with a unit follows. */
static bool starts_with_label(const struct args *args)
{
	double value;

	if (!args->operand_count || args_parse_number(args->operands[0], &value))
		return false;
	if (has_unit(args->operands[0]) && args->operand_count == 1)
		cli_warn("%s is taken as the label; to make it a value, put a label or \"\" before "
			 "it",
			 args->operands[0]);
	for (size_t i = 1; has_unit(args->operands[0]) && i < args->operand_count; i++)
		if (has_unit(args->operands[i]))
			return false;
	return true;
}

static void run_spark(const struct args *args)
{
	struct spark spark = { .follower = { .place = place_from(args),
					     .waits_for_line_ends = true,
					     .accepts = accept_values,
					     .put = put_spark,
					     .add = add_values } };
	struct follower *follower = &spark.follower;
	const bool has_label = starts_with_label(args);
	char line[TEXT_SIZE];

	read_limit(spark.low, "--min", args->options[OPTION_MIN]);
	read_limit(spark.high, "--max", args->options[OPTION_MAX]);
	join_values(line, args->operands + has_label, args->operand_count - has_label);
	server_init(&follower->server, args);
	input_clean(spark.label, has_label ? args->operands[0] : "", follower->server.encoding);
	follower->place.has_history = follower->place.stretches = true;
	follow_run(follower, follower->place.whole ? TO_EDGE : 1, *line ? line : NULL);
}

const struct command command_spark = {
	.name = "spark",
	.operands = "[LABEL] [VALUE...]",
	.summary = "Add values to a history graph",
	.details = "With no VALUE it follows standard input. The newest value is at the "
		   "right.\n"
		   "A VALUE can end in k, M, G or T.\n",
	.examples = "  glyphctl spark --row 4 --min 0 Load 0.42\n",
	.options = TEXT_OPTIONS | OPTION_BIT(MIN) | OPTION_BIT(MAX),
	.most_operands = SIZE_MAX,
	.run = run_spark,
};
