#include "link.h"

#include "base/clock.h"
#include "base/frame.h"
#include "dial.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static const char refusal[] = "huh?";

struct quoted quote(const char *text)
{
	struct quoted quoted;

	if (strlen(text) >= TEXT_SIZE)
		fail(OUTCOME_USAGE, "\"%.20s...\" is longer than %d bytes", text, TEXT_SIZE - 1);
	words_quote(quoted.word, text);
	return quoted;
}

static enum encoding encoding_named(const char *name)
{
	for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++)
		if (strcasecmp(name, encoding_names[encoding]) == 0)
			return encoding;
	fail(OUTCOME_USAGE, "unknown --encoding \"%s\"; glyphctl show --help lists them", name);
}

void link_init(struct link *link, const struct request *request)
{
	const char *const *options = request->options;
	const char *server =
		options[OPTION_SERVER] ? options[OPTION_SERVER] : getenv("GLYPHD_SERVER");
	const bool waits_for_ever = options[OPTION_WAIT] && !*options[OPTION_WAIT];

	*link = (struct link){
		.server = server && *server ? server : NULL,
		.wait_ms = waits_for_ever ? NEVER : request_ms(request, OPTION_WAIT, 0),
		.encoding = encoding_named(options[OPTION_ENCODING] ? options[OPTION_ENCODING]
								    : "auto"),
		.fd = -1,
	};
}

enum outcome link_drop(struct link *link, const char *cause)
{
	if (link->fd >= 0) {
		snprintf(link->problem, sizeof(link->problem), "lost glyphd: %s", cause);
		close(link->fd);
	}
	link->fd = -1;
	link->in_start = link->in_end = link->out_size = 0;
	return OUTCOME_NO_DAEMON;
}

void link_require(const struct link *link, enum outcome outcome)
{
	if (outcome != OUTCOME_OK)
		fail(outcome, "%s", link->problem);
}

static void flush(struct link *link)
{
	for (size_t sent = 0; sent < link->out_size;) {
		const ssize_t count =
			send(link->fd, link->out + sent, link->out_size - sent, MSG_NOSIGNAL);

		if (count >= 0)
			sent += (size_t)count;
		else if (errno == EAGAIN)
			link_drop(link, "it stopped reading");
		else if (errno != EINTR)
			break; /* reading will tell why, perhaps in the daemon's own words */
	}
	link->out_size = 0;
}

void link_send(struct link *link, const char *format, ...)
{
	va_list arguments;

	if (sizeof(link->out) - link->out_size < LINE_SIZE)
		flush(link);
	va_start(arguments, format);

	const int length = vsnprintf(link->out + link->out_size, LINE_SIZE, format, arguments);

	va_end(arguments);
	if (length < 0 || length >= LINE_SIZE)
		fail(OUTCOME_USAGE, "the arguments are longer than the protocol's %d bytes",
		     LINE_SIZE);
	link->out_size += (size_t)length;
	link->out[link->out_size++] = '\n';
}

/* False once the deadline has passed or the connection is lost. */
static bool receive(struct link *link, int64_t deadline_us)
{
	const int64_t left_ms = (deadline_us - clock_now_us()) / US_PER_MS;
	struct pollfd readable = { .fd = link->fd, .events = POLLIN };

	if (link->fd < 0)
		return false;
	if (poll(&readable, 1, (int)CLAMP(left_ms, 0, INT_MAX)) <= 0)
		return left_ms > 0;
	link->in_end -= link->in_start;
	memmove(link->in, link->in + link->in_start, link->in_end);
	link->in_start = 0;

	const ssize_t count =
		read(link->fd, link->in + link->in_end, sizeof(link->in) - link->in_end);

	if (count <= 0) {
		link_drop(link, count ? strerror(errno) : "it closed the connection");
		return false;
	}
	link->in_end += (size_t)count;
	return true;
}

/* A refusal's cause is a sentence, so it stays one word. */
static bool split(char *line, struct words *words)
{
	const size_t length = sizeof(refusal) - 1;

	if (strncmp(line, refusal, length) != 0 || line[length] != ' ')
		return words_split(line, words) && words->count;
	line[length] = '\0';
	*words = (struct words){ { line, line + length + 1 }, 2 };
	return true;
}

char **link_read(struct link *link, struct words *words, int64_t deadline_us)
{
	flush(link);
	for (;;) {
		char *line = link->in + link->in_start;
		char *end = memchr(line, '\n', link->in_end - link->in_start);

		if (!end) {
			if (!receive(link, deadline_us))
				return NULL;
			continue;
		}
		*end = '\0';
		link->in_start = (size_t)(end + 1 - link->in);
		if (split(line, words))
			return words->word;
	}
}

/* The number of the command in a batch means nothing to someone who did not write the batch. */
static const char *without_command_number(const char *cause)
{
	int length = 0;

	sscanf(cause, "Command %*[0-9]: %n", &length);
	return cause + length;
}

static bool is_event(const char *keyword)
{
	static const char events[][sizeof("menuevent")] = { "listen", "ignore", "key",
							    "menuevent" };

	for (size_t i = 0; i < COUNT_OF(events); i++)
		if (strcmp(keyword, events[i]) == 0)
			return true;
	return false;
}

enum outcome link_read_reply(struct link *link, struct words *words)
{
	const int64_t deadline_us = clock_now_us() + PATIENCE_S * US_PER_S;
	char **word;

	do {
		word = link_read(link, words, deadline_us);
		if (!word)
			return link_drop(link, "it does not answer");
	} while (is_event(word[0]));
	if (strcmp(word[0], refusal) == 0 && word[1]) {
		snprintf(link->problem, sizeof(link->problem), "%s",
			 without_command_number(word[1]));
		return OUTCOME_REFUSED;
	}
	if (strcmp(word[0], "success") == 0)
		*words = (struct words){ 0 };
	return OUTCOME_OK;
}

enum outcome link_await(struct link *link)
{
	struct words words;
	enum outcome outcome;

	do
		outcome = link_read_reply(link, &words);
	while (outcome == OUTCOME_OK && words.count);
	return outcome;
}

void link_begin(struct link *link, const char *screen)
{
	link_send(link, "begin %s", link->can_roll_back ? QUOTED(screen) : "");
}

enum outcome link_commit(struct link *link)
{
	link_send(link, "commit");

	const enum outcome begun = link_await(link);

	return begun == OUTCOME_OK ? link_await(link) : begun;
}

static unsigned number_after(const struct words *words, const char *keyword, unsigned most)
{
	for (size_t i = 1; i < words->count; i++)
		if (strcmp(words->word[i - 1], keyword) == 0)
			return (unsigned)MIN(strtoul(words->word[i], NULL, 10), most);
	return 0;
}

static enum outcome read_size(struct link *link)
{
	struct words greeting;
	const enum outcome outcome = link_read_reply(link, &greeting);

	if (outcome != OUTCOME_OK)
		return outcome;
	link->cols = number_after(&greeting, "wid", COLS_MAX);
	link->rows = number_after(&greeting, "hgt", ROWS_MAX);
	if (!link->cols || !link->rows)
		fail(OUTCOME_NO_DAEMON, "what answered is not glyphd; check -s and GLYPHD_SERVER");
	return OUTCOME_OK;
}

enum outcome link_ask_size(struct link *link)
{
	link_send(link, "hello");
	return read_size(link);
}

enum outcome link_connect(struct link *link)
{
	struct words capabilities = { 0 };

	link_drop(link, "reconnecting");
	link->fd = dial(link->server, link->problem);
	if (link->fd < 0)
		return OUTCOME_NO_DAEMON;
	link_send(link, "hello\nencoding %s\ncapabilities", encoding_names[link->encoding]);

	enum outcome outcome = read_size(link);

	if (outcome != OUTCOME_OK)
		return outcome;
	outcome = link_await(link);
	if (outcome == OUTCOME_REFUSED)
		fail(OUTCOME_NO_DAEMON, "what answered is LCDd or the like; glyphctl needs glyphd");
	if (outcome == OUTCOME_OK)
		outcome = link_read_reply(link, &capabilities);
	link->can_roll_back = false;
	for (size_t i = 0; i < capabilities.count; i++)
		link->can_roll_back |= strcmp(capabilities.word[i], "rollback") == 0;
	return outcome;
}

void link_open(struct link *link)
{
	const int64_t start_us = clock_now_us();
	enum outcome outcome;

	while ((outcome = link_connect(link)) == OUTCOME_NO_DAEMON &&
	       (clock_now_us() - start_us) / US_PER_MS < link->wait_ms)
		poll(NULL, 0, RECONNECT_MS);
	link_require(link, outcome);
}

void link_open_display(struct link *link)
{
	bool miswired = false;
	struct words words;

	link_open(link);
	link_send(link, "status");
	for (link_require(link, link_read_reply(link, &words)); words.count;
	     link_require(link, link_read_reply(link, &words))) {
		const char *name = words.count > 2 ? words.word[1] : "", *value = words.word[2];

		miswired |= strcmp(name, "miswired") == 0 && strcmp(value, "yes") == 0;
		if (strcmp(name, "problem") == 0 && *value)
			warn("the module is offline: %s", value);
		if (strcmp(name, "wiring_problem") == 0 && miswired)
			warn("%s", value);
	}
}
