/* The glyph command, which defines, removes and lists the user's own characters. */
#include "client/commands.h"
#include "client/server.h"
#include "common/message.h"
#include "common/values.h"

#include <stdlib.h>
#include <string.h>

/*
 * Reads a row as five dots or a number. Rows pasted from C or Arduino code have a prefix and a
 * comma.
 */
static unsigned parse_row(const char *text)
{
	const char *dots = text + (*text == 'B') + (strncmp(text, "0b", 2) ? 0 : 2);
	const size_t length = strcspn(dots, ",");
	char *end;

	if (length == CELL_WIDTH && strspn(dots, "0._- 1#*xX") == length) {
		unsigned row = 0;

		for (size_t i = 0; i < length; i++)
			row = row << 1 | (strchr("1#*xX", dots[i]) != NULL);
		return row;
	}

	const long number = strtol(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (end == text || end[*end == ','] || number < 0 || number > ALL_DOTS)
		cli_fail(EXIT_USAGE,
			 "the row \"%s\" is neither five dots (.#.#. or 01010) nor a number from 0 "
			 "to 31 (0x1f)",
			 text);
	return (unsigned)number;
}

static int compare_lines(const void *a, const void *b)
{
	return strcmp(((const struct message *)a)->text, ((const struct message *)b)->text);
}

/* Prints a line for each glyph, in order of name, with its rows and its stand-in. */
static void list_glyphs(struct server *server)
{
	enum { NAME = 1, HEX, STAND_IN, FIELD_COUNT };
	static struct message lines[GLYPHS_MAX];
	struct words words;
	struct dots dots;
	size_t count = 0;

	server_require_version(server->has_script_commands, "glyph --list");
	server_send(server, "glyph_list");
	for (char **word; (word = server_read_data(server, &words, FIELD_COUNT)) &&
			  count < GLYPHS_MAX && value_dots(word[HEX], &dots);
	     count++) {
		lines[count] = message_format("%s", word[NAME]);
		for (size_t row = 0; row < CELL_HEIGHT; row++) {
			message_add(&lines[count], " ");
			for (int bit = CELL_WIDTH - 1; bit >= 0; bit--)
				message_add(&lines[count], dots.rows[row] >> bit & 1 ? "#" : ".");
		}
		message_add(&lines[count], " %s", word[STAND_IN]);
	}
	qsort(lines, count, sizeof(*lines), compare_lines);
	for (size_t i = 0; i < count; i++)
		puts(cli_safe(lines[i].text).text);
}

static void run(const struct args *args)
{
	const bool lists = args->options[OPTION_LIST], removes = args->options[OPTION_REMOVE];
	const char *stand_in = args->options[OPTION_STAND_IN];
	const size_t count = args->operand_count;
	char hex[DOTS_HEX_LENGTH + 1];
	struct dots dots = { 0 };
	struct server server;

	if ((lists && count) || (removes && count != 1) || (!lists && !removes && count < 2))
		cli_fail(EXIT_USAGE, "glyph takes NAME ROW..., --remove NAME or --list; see "
				     "glyphctl glyph --help");
	for (size_t i = 1; i <= CELL_HEIGHT && i < count; i++)
		dots.rows[i - 1] = (uint8_t)parse_row(args->operands[i]);
	value_write_dots(hex, &dots);
	server_init(&server, args);
	server_open(&server);
	if (lists) {
		list_glyphs(&server);
		return;
	}
	if (removes)
		server_send(&server, "glyph_forget %s", QUOTED(args->operands[0]));
	else
		server_send(&server, "glyph_keep %s %s %s", QUOTED(args->operands[0]), hex,
			    stand_in ? QUOTED(stand_in) : "");
	server_require(&server, server_await(&server));
}

const struct command command_glyph = {
	.name = "glyph",
	.operands = "NAME ROW...",
	.summary = "Define a character, which then shows for :NAME: in any text",
	.details = "Give up to 8 rows from the top, each as five dots (.#.#. or 01010) or "
		   "as a\n"
		   "number (10, 0x0a). A NAME that is one non-ASCII letter redraws that "
		   "letter.\n",
	.examples = "  glyphctl glyph bell ..#.. .###. .###. .###. '#####' ..... ..#..\n"
		    "  glyphctl show \":bell: Dinner\"\n",
	.options = OPTION_BIT(STAND_IN) | OPTION_BIT(REMOVE) | OPTION_BIT(LIST),
	.most_operands = 9,
	.run = run,
};
