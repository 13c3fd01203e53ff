/* The raw command, which relays protocol lines and replies as fast as each side reads them. */
#include "client/commands.h"
#include "client/server.h"
#include "common/message.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* A line finder collects a stream's bytes into lines, and cuts a line that does not fit. */
struct line_finder {
	char line[LINE_SIZE];
	size_t length;
};

struct relay {
	struct server server;
	char unsent[LINE_SIZE];
	size_t unsent_start, unsent_end;
	struct line_finder commands, replies;
	bool input_ended, said_bye, refused;
};

/* Adds a byte. Returns the line that the byte ends, or NULL. */
static const char *find_line(struct line_finder *finder, char byte)
{
	if (byte != '\n') {
		if (byte != '\r' && finder->length < sizeof(finder->line) - 1)
			finder->line[finder->length++] = byte;
		return NULL;
	}
	finder->line[finder->length] = '\0';
	finder->length = 0;
	return finder->line;
}

static void read_commands(struct relay *relay)
{
	ssize_t count = read(STDIN_FILENO, relay->unsent, sizeof(relay->unsent));

	if (count < 0)
		cli_fail(EXIT_USAGE, "cannot read standard input: %s", strerror(errno));
	if (count == 0) {
		relay->input_ended = true;
		/* A newline ends an unfinished last line. The daemon ignores an empty line. */
		relay->unsent[count++] = '\n';
	}
	relay->unsent_start = 0;
	relay->unsent_end = (size_t)count;
	for (ssize_t i = 0; i < count; i++) {
		const char *line = find_line(&relay->commands, relay->unsent[i]);

		relay->said_bye |= line && strcmp(line, "bye") == 0;
	}
}

/* After the shutdown, the daemon answers what it has received and then closes its side. */
static void send_commands(struct relay *relay)
{
	const ssize_t count =
		send(relay->server.fd, relay->unsent + relay->unsent_start,
		     relay->unsent_end - relay->unsent_start, MSG_NOSIGNAL | MSG_DONTWAIT);

	if (count > 0)
		relay->unsent_start += (size_t)count;
	if (relay->input_ended && relay->unsent_start == relay->unsent_end)
		shutdown(relay->server.fd, SHUT_WR);
}

/* Returns false once the daemon has closed the connection. */
static bool print_replies(struct relay *relay)
{
	char bytes[LINE_SIZE], safe[4 * LINE_SIZE];
	const ssize_t count = read(relay->server.fd, bytes, sizeof(bytes));
	const bool to_terminal = isatty(STDOUT_FILENO);

	for (ssize_t i = 0; i < count; i++) {
		const char *line = find_line(&relay->replies, bytes[i]);

		if (line) {
			relay->refused |= strncmp(line, "huh?", strlen("huh?")) == 0;
			puts(to_terminal ? printable(safe, sizeof(safe), line) : line);
		}
	}
	cli_flush_output();
	return count > 0;
}

static void run(const struct args *args)
{
	static struct relay relay;
	struct server *server = &relay.server;

	server_init(server, args);
	server_open(server);
	for (;;) {
		const bool sending = relay.unsent_start < relay.unsent_end;
		const bool wants_input = !sending && !relay.input_ended;
		struct pollfd ends[] = {
			{ .fd = server->fd, .events = POLLIN | (sending ? POLLOUT : 0) },
			{ .fd = wants_input ? STDIN_FILENO : -1, .events = POLLIN },
		};

		if (poll(ends, COUNT_OF(ends), wants_input ? -1 : TIMEOUT_S * 1000) == 0)
			server_require(server, server_disconnect(server, "it does not answer"));
		if (ends[0].revents & ~POLLOUT) {
			if (!print_replies(&relay))
				break;
		} else if (ends[0].revents) {
			send_commands(&relay);
		} else if (ends[1].revents) {
			read_commands(&relay);
		}
	}
	if (relay.refused)
		exit(EXIT_REFUSED);
	if (!relay.said_bye && (!relay.input_ended || relay.unsent_start < relay.unsent_end))
		server_require(server, server_disconnect(server, "it closed the connection"));
}

const struct command command_raw = {
	.name = "raw",
	.summary = "Send protocol lines from standard input, and print the replies",
	.details = "It has said hello already. It exits 1 if any reply was \"huh?\".\n",
	.examples = "  echo capabilities | glyphctl raw\n",
	.run = run,
};
