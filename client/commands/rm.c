#include "client/commands.h"
#include "client/operands.h"
#include "common/message.h"

#include <string.h>

/* Name the kept screen that a name which does not exist most likely stands for. */
static void suggest_screen(struct server *server, const char *name)
{
	enum { ID = 1, KIND = 3 };
	struct spelling spelling = { .typed = name };
	struct message nearest = { 0 }, as_alert = { 0 };
	struct words words;

	message_add(&as_alert, "alert-%s", name);
	server_send(server, "screen_list");
	while (server_read_reply(server, &words) == EXIT_OK && words.count) {
		if (words.count <= KIND || strcmp(words.word[KIND], "kept") != 0)
			continue;

		const struct spelling before = spelling;

		spelling_offer(&spelling,
			       strcmp(words.word[ID], as_alert.text) ? words.word[ID] : name);
		/* The words do not outlast the line, so the nearest is copied. */
		if (spelling.nearest && (!before.nearest || spelling.distance < before.distance))
			snprintf(nearest.text, sizeof(nearest.text), "%s", words.word[ID]);
	}
	if (*nearest.text && strcmp(nearest.text, name) != 0)
		cli_note("did you mean \"%s\"?", nearest.text);
}

static void run(const struct args *args)
{
	operands_send(args, "screen_forget", "", server_open, suggest_screen);
}

const struct command command_rm = {
	.name = "rm",
	.operands = "NAME...",
	.summary = "Remove kept screens",
	.examples = "  glyphctl rm main\n",
	.fewest_operands = 1,
	.most_operands = SIZE_MAX,
	.run = run,
};
