/* What the debug level logs of a client: its commands and their refusals, without passwords. */
#include "protocol/commands.h"

#include <inttypes.h>
#include <string.h>

enum { LOGGED_BYTES_MAX = 900 };

/* A script that the daemon runs for itself has no host, and is not logged. */
static bool is_logged(const struct session *session)
{
	return session->host && log_is_enabled(LEVEL_DEBUG);
}

/*
 * How many of a command's words cannot be a password. An item's options are all left out, because
 * its mask may be set later, and a misspelt option would give its value away.
 */
static size_t count_safe_words(const struct session *session, const struct words *words)
{
	const char *name = words->count ? words->word[0] : "";

	if (!command_find(name) || (strcmp(name, "key_press") == 0 && session->scene->menu.open))
		return 1;
	if (strcmp(name, "menu_add_item") == 0)
		return 4;
	return strcmp(name, "menu_set_item") == 0 ? 3 : WORDS_MAX;
}

void session_log_command(struct session *session, const struct words *words)
{
	char line[LOGGED_BYTES_MAX + 1 + QUOTED_SIZE(LINE_SIZE)];
	size_t size = 0, logged = 0;

	if (!is_logged(session))
		return;

	const size_t safe_count = count_safe_words(session, words);

	session->may_hold_password = safe_count < words->count && command_find(words->word[0]);
	for (; logged < MIN(safe_count, words->count) && size < LOGGED_BYTES_MAX; logged++) {
		line[size++] = ' ';
		size += words_quote(line + size, words->word[logged]);
	}
	log_debug("client %" PRIu64 ":%.*s%s", session->number, (int)MIN(size, LOGGED_BYTES_MAX),
		  line, logged < words->count || size > LOGGED_BYTES_MAX ? " ..." : "");
}

void session_log_refusal(const struct session *session, const char *error)
{
	/* An error puts the words that it repeats in quotes. */
	const size_t size = session->may_hold_password ? strcspn(error, "\"'") : strlen(error);

	if (is_logged(session))
		log_debug("client %" PRIu64 " was refused: %.*s%s", session->number, (int)size,
			  error, error[size] ? "..." : "");
}
