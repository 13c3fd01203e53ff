#include "client/server.h"

#include "common/clock.h"
#include "common/values.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static const char refusal[] = "huh?";

struct quoted server_quote(const char *text)
{
	struct quoted quoted;

	if (strlen(text) >= TEXT_SIZE)
		cli_fail(EXIT_USAGE, "\"%.20s...\" is longer than %d bytes", text, TEXT_SIZE - 1);
	words_quote(quoted.word, text);
	return quoted;
}

static enum encoding encoding_named(const char *name)
{
	for (enum encoding encoding = 0; encoding < ENCODING_COUNT; encoding++)
		if (strcasecmp(name ? name : "auto", encoding_names[encoding]) == 0)
			return encoding;
	cli_fail(EXIT_USAGE, "unknown --encoding \"%s\"; glyphctl show --help lists them", name);
}

void server_init(struct server *server, const struct args *args)
{
	const char *const *options = args->options;
	const char *address =
		options[OPTION_SERVER] ? options[OPTION_SERVER] : getenv("GLYPHD_SERVER");
	const bool waits_for_ever = options[OPTION_WAIT] && !*options[OPTION_WAIT];

	*server = (struct server){
		.address = address && *address ? address : NULL,
		.wait_ms = waits_for_ever ? NEVER : args_ms(args, OPTION_WAIT, 0),
		.encoding = encoding_named(options[OPTION_ENCODING]),
		.wakes = options[OPTION_WAKE],
		.fd = -1,
	};
}

enum exit_code server_disconnect(struct server *server, const char *cause)
{
	if (server->fd >= 0) {
		snprintf(server->problem, sizeof(server->problem), "lost glyphd: %s", cause);
		close(server->fd);
	}
	server->fd = -1;
	server->in_start = server->in_end = server->out_size = 0;
	return EXIT_NO_DAEMON;
}

void server_require(const struct server *server, enum exit_code result)
{
	if (result != EXIT_OK)
		cli_fail(result, "%s", server->problem);
}

bool server_check_refusal(const struct server *server, enum exit_code result)
{
	if (result != EXIT_REFUSED)
		server_require(server, result);
	return result == EXIT_REFUSED;
}

static void flush(struct server *server)
{
	for (size_t sent = 0; sent < server->out_size;) {
		const ssize_t count =
			send(server->fd, server->out + sent, server->out_size - sent, MSG_NOSIGNAL);

		if (count >= 0)
			sent += (size_t)count;
		else if (errno == EAGAIN)
			server_disconnect(server, "it stopped reading");
		else if (errno != EINTR)
			break; /* the next read tells why, perhaps in the daemon's words */
	}
	server->out_size = 0;
}

void server_send(struct server *server, const char *format, ...)
{
	va_list arguments;

	if (sizeof(server->out) - server->out_size < LINE_SIZE)
		flush(server);
	va_start(arguments, format);

	const int length = vsnprintf(server->out + server->out_size, LINE_SIZE, format, arguments);

	va_end(arguments);
	if (length < 0 || length >= LINE_SIZE)
		cli_fail(EXIT_USAGE, "the arguments are longer than the protocol's %d bytes",
			 LINE_SIZE);
	server->out_size += (size_t)length;
	server->out[server->out_size++] = '\n';
}

/* Waits for more input. Returns false once the deadline has passed or the connection is lost. */
static bool receive(struct server *server, int64_t deadline_us)
{
	const int64_t left_ms = (deadline_us - clock_now_us()) / US_PER_MS;
	struct pollfd readable = { .fd = server->fd, .events = POLLIN };

	if (server->fd < 0)
		return false;
	if (poll(&readable, 1, (int)CLAMP(left_ms, 0, INT_MAX)) <= 0)
		return left_ms > 0;
	server->in_end -= server->in_start;
	memmove(server->in, server->in + server->in_start, server->in_end);
	server->in_start = 0;

	const ssize_t count =
		read(server->fd, server->in + server->in_end, sizeof(server->in) - server->in_end);

	if (count <= 0) {
		server_disconnect(server, count ? strerror(errno) : "it closed the connection");
		return false;
	}
	server->in_end += (size_t)count;
	return true;
}

/* Splits a line into words, except that the text of a refusal stays one word. */
static bool split(char *line, struct words *words)
{
	const size_t length = sizeof(refusal) - 1;

	if (strncmp(line, refusal, length) != 0 || line[length] != ' ')
		return words_split(line, words) && words->count;
	line[length] = '\0';
	*words = (struct words){ { line, line + length + 1 }, 2 };
	return true;
}

char **server_read(struct server *server, struct words *words, int64_t deadline_us)
{
	flush(server);
	for (;;) {
		char *line = server->in + server->in_start;
		char *end = memchr(line, '\n', server->in_end - server->in_start);

		if (!end) {
			if (!receive(server, deadline_us))
				return NULL;
			continue;
		}
		*end = '\0';
		server->in_start = (size_t)(end + 1 - server->in);
		if (!split(line, words))
			continue;
		if (server->on_key && strcmp(words->word[0], "key") == 0 && words->word[1])
			server->on_key(server, words->word[1]);
		return words->word;
	}
}

void server_read_events(struct server *server, int64_t deadline_us)
{
	struct words words;

	while (server_read(server, &words, deadline_us))
		continue;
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
	static const char *const events[] = { "listen", "ignore", "key", "menuevent" };

	return value_choice(keyword, events, COUNT_OF(events)) < COUNT_OF(events);
}

enum exit_code server_read_reply(struct server *server, struct words *words)
{
	const int64_t deadline_us = clock_now_us() + TIMEOUT_S * US_PER_S;
	char **word;

	do {
		word = server_read(server, words, deadline_us);
		if (!word)
			return server_disconnect(server, "it does not answer");
	} while (is_event(word[0]));
	if (strcmp(word[0], refusal) == 0 && word[1]) {
		snprintf(server->problem, sizeof(server->problem), "%s",
			 without_command_number(word[1]));
		return EXIT_REFUSED;
	}
	if (strcmp(word[0], "success") == 0)
		*words = (struct words){ 0 };
	return EXIT_OK;
}

enum exit_code server_await(struct server *server)
{
	struct words words;
	enum exit_code result;

	do
		result = server_read_reply(server, &words);
	while (result == EXIT_OK && words.count);
	return result;
}

static unsigned number_after(const struct words *words, const char *keyword, unsigned most)
{
	for (size_t i = 1; i < words->count; i++)
		if (strcmp(words->word[i - 1], keyword) == 0)
			return (unsigned)MIN(strtoul(words->word[i], NULL, 10), most);
	return 0;
}

static enum exit_code read_size(struct server *server)
{
	struct words greeting;
	const enum exit_code result = server_read_reply(server, &greeting);

	if (result != EXIT_OK)
		return result;
	server->cols = number_after(&greeting, "wid", COLS_MAX);
	server->rows = number_after(&greeting, "hgt", ROWS_MAX);
	if (!server->cols || !server->rows)
		cli_fail(EXIT_NO_DAEMON, "what answered is not glyphd; check -s and GLYPHD_SERVER");
	return EXIT_OK;
}

static bool has_word(const struct words *words, const char *word)
{
	return value_choice(word, (const char *const *)words->word, words->count) < words->count;
}

void server_require_version(bool is_new_enough, const char *what)
{
	if (!is_new_enough)
		cli_fail(EXIT_REFUSED,
			 "the running glyphd is too old for %s; upgrade and restart it", what);
}

static enum exit_code read_capabilities(struct server *server)
{
	struct words capabilities = { 0 };
	const enum exit_code result = server_read_reply(server, &capabilities);

	server->can_roll_back = has_word(&capabilities, "rollback");
	server->has_script_commands = has_word(&capabilities, "scripts");
	server->can_place = has_word(&capabilities, "place");
	if (result == EXIT_OK && server->wakes)
		server_require_version(has_word(&capabilities, "wake"), "--wake");
	server->has_pixels = has_word(&capabilities, "pixels");
	server->pixel_width = number_after(&capabilities, "pixelwid", PIXELS_WIDTH_MAX);
	server->pixel_height = number_after(&capabilities, "pixelhgt", PIXELS_HEIGHT_MAX);
	server->col_width = number_after(&capabilities, "colwid", PIXELS_WIDTH_MAX);
	server->row_height = number_after(&capabilities, "rowhgt", PIXELS_HEIGHT_MAX);
	return result;
}

static enum exit_code read_size_and_capabilities(struct server *server)
{
	const enum exit_code result = read_size(server);

	return result == EXIT_OK ? read_capabilities(server) : result;
}

enum exit_code server_ask_size(struct server *server)
{
	server_send(server, "hello\ncapabilities");
	return read_size_and_capabilities(server);
}

void server_begin(struct server *server, const char *screen)
{
	server_send(server, "begin %s", server->can_roll_back ? QUOTED(screen) : "");
}

enum exit_code server_commit(struct server *server)
{
	server_send(server, server->follows_size ? "commit\nhello\ncapabilities" : "commit");

	enum exit_code result = server_await(server);

	if (result == EXIT_OK)
		result = server_await(server);
	if (result == EXIT_OK && server->follows_size)
		result = read_size_and_capabilities(server);
	if (result == EXIT_OK && server->wakes) {
		server_send(server, "display_wake");
		/* The batch has been applied, so the caller must not send it again. */
		server_await(server);
	}
	return result;
}

enum exit_code server_connect(struct server *server)
{
	server_disconnect(server, "reconnecting");
	server->fd = connect_to_daemon(server->address, server->problem);
	if (server->fd < 0)
		return EXIT_NO_DAEMON;
	server_send(server, "hello\nencoding %s\ncapabilities", encoding_names[server->encoding]);

	enum exit_code result = read_size(server);

	if (result != EXIT_OK)
		return result;
	result = server_await(server);
	if (result == EXIT_REFUSED)
		cli_fail(EXIT_NO_DAEMON, "what answered is LCDd or the like; %s needs glyphd",
			 cli_program);
	return result == EXIT_OK ? read_capabilities(server) : result;
}

bool server_reconnect(struct server *server)
{
	if (server_connect(server) != EXIT_OK)
		server_disconnect(server, "it turns new clients away");
	return server->fd >= 0;
}

void server_open(struct server *server)
{
	const int64_t start_us = clock_now_us();
	enum exit_code result;

	while ((result = server_connect(server)) == EXIT_NO_DAEMON &&
	       (clock_now_us() - start_us) / US_PER_MS < server->wait_ms)
		poll(NULL, 0, RECONNECT_MS);
	server_require(server, result);
}

void server_open_display(struct server *server)
{
	bool miswired = false;
	struct words words;

	server_open(server);
	server_send(server, "status");
	for (char **word; (word = server_read_data(server, &words, 3));) {
		const char *name = word[1], *value = word[2];

		miswired |= strcmp(name, "miswired") == 0 && strcmp(value, "yes") == 0;
		/* A guest may fill only half of this memory, so a quarter leaves a wide margin. */
		if (strcmp(name, "memory_bytes") == 0)
			server->is_short_of_memory =
				strtoul(value, NULL, 10) > KEPT_MEMORY_BYTES / 4;
		if (strcmp(name, "problem") == 0 && *value)
			cli_warn("the module is offline: %s", value);
		if (strcmp(name, "wiring_problem") == 0 && miswired)
			cli_warn("%s", value);
	}
}

char **server_read_data(struct server *server, struct words *words, size_t fewest_words)
{
	do
		server_require(server, server_read_reply(server, words));
	while (words->count && words->count < fewest_words);
	return words->count ? words->word : NULL;
}

void server_send_operands(const struct args *args, const char *command, const char *suffix,
			  void (*open_server)(struct server *server),
			  void (*explain)(struct server *server, const char *operand))
{
	bool refused = false;
	struct server server;

	server_init(&server, args);
	open_server(&server);
	for (size_t i = 0; i < args->operand_count; i++) {
		server_send(&server, "%s %s%s", command, QUOTED(args->operands[i]), suffix);
		if (!server_check_refusal(&server, server_await(&server)))
			continue;
		cli_note("%s", server.problem);
		refused = true;
		if (explain)
			explain(&server, args->operands[i]);
	}
	if (refused)
		exit(EXIT_REFUSED);
}
