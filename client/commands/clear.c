#include "client/commands.h"
#include "client/place.h"

#include <stdlib.h>
#include <string.h>

/* The batch makes a screen that is missing, so that clearing it twice is no error. */
static enum exit_code clear_place(struct server *server, const struct place *place)
{
	place_begin(place, server);
	if (place->whole) {
		server_send(server, "screen_forget %s", QUOTED(place->screen));
	} else {
		server_require_version(server->has_script_commands, "clearing rows");
		place_erase(place, server);
	}
	return server_commit(server);
}

static void clear_all(struct server *server)
{
	enum { ID = 1, KIND = 3, FIELD_COUNT };
	static char names[KEPT_SCREENS_MAX + 1][KEPT_ID_BYTES_MAX + 1];
	struct words words;
	size_t count = 0;
	bool refused = false;

	server_send(server, "screen_list");
	for (char **word; (word = server_read_data(server, &words, FIELD_COUNT));)
		if (strcmp(word[KIND], "kept") == 0 && count < COUNT_OF(names))
			snprintf(names[count++], sizeof(*names), "%s", word[ID]);
	for (size_t i = 0; i < count; i++) {
		const enum exit_code result =
			clear_place(server, &(struct place){ .screen = names[i], .whole = true });

		if (result == EXIT_REFUSED)
			cli_note("%s: %s", names[i], server->problem);
		else
			server_require(server, result);
		refused |= result == EXIT_REFUSED;
	}
	if (refused)
		exit(EXIT_REFUSED);
}

static void run(const struct args *args)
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
		server_require(&server, clear_place(&server, &place));
}

const struct command command_clear = {
	.name = "clear",
	.summary = "Remove rows, a kept screen, or all of them",
	.details = "The screen is \"main\" unless -n names another. It goes with its last row.\n",
	.examples = "  glyphctl clear --row 2\n"
		    "  glyphctl clear --all\n",
	.options = OPTION_BIT(NAME) | OPTION_BIT(ROW) | OPTION_BIT(ROWS) | OPTION_BIT(COLS) |
		   OPTION_BIT(ALL),
	.run = run,
};
