#include "client/lines.h"

#include "client/input.h"

static void add_line(void *context, const char *text, enum line_end end)
{
	struct lines *lines = context;

	if (end == LINE_SO_FAR)
		return;

	const bool is_rest = lines->in_long_line;

	lines->in_long_line = end == LINE_TOO_LONG;
	if (is_rest)
		return;
	if (lines->count == lines->most) {
		lines->overflowed |= *text != '\0';
		return;
	}
	snprintf(lines->text[lines->count++], TEXT_SIZE, "%s", text);
	if (end == LINE_TOO_LONG)
		cli_note("line %zu is cut at about %d bytes", lines->count, TEXT_SIZE);
}

struct lines *lines_gather(const struct args *args, enum encoding encoding, size_t most,
			   bool split_at_newlines)
{
	static struct lines lines;
	struct input input = { .encoding = encoding, .deliver = add_line, .context = &lines };

	lines.most = MIN(most, LINES_MAX);
	for (size_t i = 0; i < args->operand_count; i++)
		input_take_argument(&input, args->operands[i], split_at_newlines);
	while (!args->operand_count && !lines.overflowed && input_read(&input))
		continue;
	return &lines;
}
