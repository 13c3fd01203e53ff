/* The commands that remove kept screens or their rows: rm and clear. */
#include "client/commands.h"
#include "client/place.h"
#include "client/server.h"
#include "common/message.h"

#include <stdlib.h>
#include <string.h>

/* These are the positions of words in a line of the reply to screen_list. */
enum { ID = 1, KIND = 3, FIELD_COUNT };

/* Suggests the kept screen whose name is nearest to a name that was refused. */
static void suggest_screen(struct server *server, const char *name)
{
	struct spelling spelling = { .typed = name };
	const struct message as_alert = message_format("alert-%s", name);
	struct message nearest = { 0 };
	struct words words;

	server_send(server, "screen_list");
	while (server_read_reply(server, &words) == EXIT_OK && words.count) {
		if (words.count <= KIND || strcmp(words.word[KIND], "kept") != 0)
			continue;

		const struct spelling before = spelling;

		spelling_offer(&spelling,
			       strcmp(words.word[ID], as_alert.text) ? words.word[ID] : name);
		/* The next line overwrites the words, so the nearest name is copied. */
		if (spelling.nearest && (!before.nearest || spelling.distance < before.distance))
			snprintf(nearest.text, sizeof(nearest.text), "%s", words.word[ID]);
	}
	if (*nearest.text && strcmp(nearest.text, name) != 0)
		cli_note("did you mean \"%s\"?", nearest.text);
}

static void run_rm(const struct args *args)
{
	server_send_operands(args, "screen_forget", "", server_open, suggest_screen);
}

const struct command command_rm = {
	.name = "rm",
	.operands = "NAME...",
	.summary = "Remove kept screens",
	.examples = "  glyphctl rm main\n",
	.fewest_operands = 1,
	.most_operands = SIZE_MAX,
	.run = run_rm,
};

static void clear_all(struct server *server)
{
	static char names[KEPT_SCREENS_MAX + 1][KEPT_ID_BYTES_MAX + 1];
	struct words words;
	size_t count = 0;
	bool refused = false;

	server_send(server, "screen_list");
	for (char **word; (word = server_read_data(server, &words, FIELD_COUNT));)
		if (strcmp(word[KIND], "kept") == 0 && count < COUNT_OF(names))
			snprintf(names[count++], sizeof(*names), "%s", word[ID]);
	for (size_t i = 0; i < count; i++) {
		const struct place place = { .screen = names[i], .whole = true };

		if (server_check_refusal(server, place_clear(&place, server))) {
			cli_note("%s: %s", names[i], server->problem);
			refused = true;
		}
	}
	if (refused)
		exit(EXIT_REFUSED);
}

static void run_clear(const struct args *args)
{
	const struct place place = place_from(args);
	struct server server;

	if (args->options[OPTION_ALL] && (!place.whole || args->options[OPTION_NAME]))
		cli_fail(EXIT_USAGE,
			 "--all removes every kept screen; give it no name, rows or columns");
	server_init(&server, args);
	server_open(&server);
	if (args->options[OPTION_ALL])
		clear_all(&server);
	else
		server_require(&server, place_clear(&place, &server));
}

const struct command command_clear = {
	.name = "clear",
	.summary = "Remove rows, a kept screen, or all of them",
	.details = "The screen is \"main\" unless -n names another. It goes with its last row.\n",
	.examples = "  glyphctl clear --row 2\n"
		    "  glyphctl clear --all\n",
	.options = OPTION_BIT(NAME) | OPTION_BIT(ROW) | OPTION_BIT(ROWS) | OPTION_BIT(COLS) |
		   OPTION_BIT(ALL),
	.run = run_clear,
};
