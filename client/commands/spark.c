#include "client/commands.h"
#include "client/follow.h"
#include "client/input.h"
#include "common/frame.h"

#include <string.h>

struct spark {
	struct follower follower;
	char label[TEXT_SIZE], low[NUMBER_SIZE], high[NUMBER_SIZE];
};

/* Move past the next of the words in a line. False if it is not a number. */
static bool take_value(const char **line, double *value)
{
	const char *word = *line + strspn(*line, " ");
	const size_t length = strcspn(word, " ");
	char text[NUMBER_SIZE];

	*line = word + length + strspn(word + length, " ");
	snprintf(text, sizeof(text), "%.*s", (int)length, word);
	return length < sizeof(text) && args_parse_number(text, value);
}

static bool accept_values(struct follower *follower, const char *line)
{
	double value;

	(void)follower;

	for (const char *rest = line; *rest;) {
		if (!take_value(&rest, &value)) {
			cli_note("\"%s\" is not a number such as 1234.5, or a list of them", line);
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
	/* No graph shows more values than these. */
	for (const char *rest = line; take_value(&rest, &value);)
		if (++count > COLS_MAX)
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
	else if (args_parse_number(text, &value))
		snprintf(limit, NUMBER_SIZE, "%.9g", value);
	else
		cli_fail(EXIT_USAGE, "%s \"%s\" is not a number such as 1234.5", option, text);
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
		if (!args_parse_number(cleaned, &value))
			cli_fail(EXIT_USAGE, "\"%s\" is not a number such as 1234.5", values[i]);
		if (count - i <= COLS_MAX)
			length += (size_t)snprintf(line + length, NUMBER_SIZE, "%.9g ", value);
	}
}

static void run(const struct args *args)
{
	struct spark spark = { .follower = { .place = place_from(args),
					     .waits_for_line_ends = true,
					     .accepts = accept_values,
					     .put = put_spark,
					     .add = add_values } };
	struct follower *follower = &spark.follower;
	double value;
	const bool has_label = args->operand_count && !args_parse_number(args->operands[0], &value);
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
		   "right.\n",
	.examples = "  glyphctl spark --row 4 --min 0 Load 0.42\n",
	.options = TEXT_OPTIONS | OPTION_BIT(MIN) | OPTION_BIT(MAX),
	.most_operands = SIZE_MAX,
	.run = run,
};
