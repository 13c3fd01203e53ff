/* raw: protocol lines in, replies out, each way as fast as its reader takes them. */
#include "client/commands.h"
#include "client/connect.h"
#include "client/server.h"
#include "common/message.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* Finds the lines in a stream, keeping as much of each as fits. */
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

/* The line that this byte ends, or NULL. */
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
		relay->unsent[count++] =
			'\n'; /* ends a last line, and is ignored if there is none */
	}
	relay->unsent_start = 0;
	relay->unsent_end = (size_t)count;
	for (ssize_t i = 0; i < count; i++) {
		const char *line = find_line(&relay->commands, relay->unsent[i]);

		relay->said_bye |= line && strcmp(line, "bye") == 0;
	}
}

/* The daemon answers all that came before the end of input, and then closes its side. */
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

/* False once the daemon has closed the connection. */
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

	server_init(&relay.server, args);
	server_open(&relay.server);
	for (;;) {
		const bool sending = relay.unsent_start < relay.unsent_end;
		struct pollfd ends[] = {
			{ .fd = relay.server.fd, .events = POLLIN | (sending ? POLLOUT : 0) },
			{ .fd = sending || relay.input_ended ? -1 : STDIN_FILENO,
			  .events = POLLIN },
		};

		if (poll(ends, COUNT_OF(ends),
			 sending || relay.input_ended ? TIMEOUT_S * 1000 : -1) == 0)
			server_require(&relay.server,
				       server_disconnect(&relay.server, "it does not answer"));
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
		server_require(&relay.server,
			       server_disconnect(&relay.server, "it closed the connection"));
}

const struct command command_raw = {
	.name = "raw",
	.summary = "Send protocol lines from standard input, and print the replies",
	.details = "It has said hello already. It exits 1 if any reply was \"huh?\".\n",
	.examples = "  echo capabilities | glyphctl raw\n",
	.run = run,
};
