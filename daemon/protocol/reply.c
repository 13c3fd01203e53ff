/* Lines on their way to a client. */
#include "protocol/session.h"

#include <inttypes.h>
#include <string.h>

enum { REPLY_SIZE = 2 * LINE_SIZE };

/* Returns the size of prefix, text and a newline. */
static size_t make_line(char line[REPLY_SIZE], const char *prefix, const char *text)
{
	size_t size = (size_t)(stpcpy(line, prefix) - line);

	for (; *text && size + 2 < REPLY_SIZE; text++) {
		if (*text == '\n' || *text == '\r') {
			line[size++] = '\\';
			line[size++] = *text == '\n' ? 'n' : 'r';
		} else {
			line[size++] = *text;
		}
	}
	line[size++] = '\n';
	return size;
}

static void send_line(struct session *session, const char *prefix, const char *text)
{
	char line[REPLY_SIZE];

	if (!session->muted_error)
		session->host->reply(session->context, line, make_line(line, prefix, text));
}

enum outcome reply_line(struct session *session, const char *format, ...)
{
	char text[REPLY_SIZE];

	FORMAT_INTO(text, format);
	send_line(session, "", text);
	return ANSWERED;
}

enum outcome reply_error(struct session *session, const char *format, ...)
{
	char text[ERROR_SIZE];

	FORMAT_INTO(text, format);
	if (session->muted_error && !session->muted_error[0])
		memcpy(session->muted_error, text, strlen(text) + 1);
	if (!session->muted_error)
		session_log_refusal(session, text);
	send_line(session, "huh? ", text);
	return ANSWERED;
}

void reply_words(struct session *session, const char *const *words)
{
	/* Cut, so that however long ids and names are, a client can take the line. */
	char word[LINE_SIZE / 8], line[REPLY_SIZE];
	size_t size = 0;

	for (; *words && size + QUOTED_SIZE(sizeof(word)) < sizeof(line); words++) {
		snprintf(word, sizeof(word), "%s", *words);
		if (size)
			line[size++] = ' ';
		size += words_quote(line + size, word);
	}
	line[size] = '\0';
	send_line(session, "", line);
}

enum outcome reply_refusal(struct session *session, enum refusal refusal)
{
	static const struct {
		const char *what;
		int limit;
	} limits[] = {
		[REFUSED_SCREENS] = { "screens", SCREENS_MAX },
		[REFUSED_KEPT_SCREENS] = { "kept screens", KEPT_SCREENS_MAX },
		[REFUSED_KEPT_ID] = { "bytes in a kept name", KEPT_ID_BYTES_MAX },
		[REFUSED_PUT_ROWS] = { "rows", PUT_ROWS_MAX },
		[REFUSED_WIDGETS] = { "widgets on a screen", WIDGETS_MAX },
		[REFUSED_MENU_ITEMS] = { "menu items", MENU_ITEMS_MAX },
		[REFUSED_NESTING] = { "levels of nesting", NESTING_MAX },
		[REFUSED_GLYPHS] = { "glyphs", GLYPHS_MAX },
		[REFUSED_KEYS] = { "keys", KEY_CLAIMS_MAX },
	};

	if (refusal == ACCEPTED)
		return SUCCEEDED;
	if (refusal == REFUSED_MEMORY)
		return reply_error(session,
				   "Out of memory: remove screens, widgets or menu items first");
	return reply_error(session, "Too many %s: the limit is %d", limits[refusal].what,
			   limits[refusal].limit);
}

void session_on_event(void *context, const char *event)
{
	struct session *session = context;
	char line[REPLY_SIZE];

	session->host->event(session->context, line, make_line(line, "", event),
			     session->in_command);
}

void session_report(struct session *session, const char *name, const char *value)
{
	reply_words(session, (const char *[]){ "status", name, value, NULL });
}

void session_report_count(struct session *session, const char *name, uint64_t count)
{
	reply_line(session, "status %s %" PRIu64, name, count);
}
