#include "client/follow.h"

#include "client/input.h"
#include "common/clock.h"

#include <poll.h>
#include <string.h>
#include <unistd.h>

/* A line that has no newline yet is shown after this time. */
enum { PARTIAL_LINE_MS = 150 };

/*
 * The backlog holds lines that are not yet sent, as many as a widget holds. When it is full, the
 * oldest line is dropped.
 */
struct backlog {
	struct follower *follower;
	struct backlog_line {
		char text[TEXT_SIZE];
		bool replaces;
	} lines[REGION_LINES_MAX];
	size_t first, count;
	bool newest_is_open; /* the last line read, sent or not, may still be rewritten */
};

static struct backlog_line *line_at(struct backlog *backlog, size_t index)
{
	return &backlog->lines[(backlog->first + index) % REGION_LINES_MAX];
}

static void queue_line(void *context, const char *text, enum line_end end)
{
	struct backlog *backlog = context;
	struct follower *follower = backlog->follower;

	if (follower->waits_for_line_ends && end == LINE_SO_FAR)
		return;
	if (follower->accepts && (!text[strspn(text, " ")] || !follower->accepts(follower, text)))
		return;
	if (!(backlog->newest_is_open || follower->replaces_lines) || !backlog->count) {
		if (backlog->count == REGION_LINES_MAX)
			backlog->first = (backlog->first + 1) % REGION_LINES_MAX;
		else
			backlog->count++;
		line_at(backlog, backlog->count - 1)->replaces = backlog->newest_is_open;
	}
	snprintf(line_at(backlog, backlog->count - 1)->text, TEXT_SIZE, "%s", text);
	backlog->newest_is_open = end == LINE_SO_FAR;
}

/* Sends the oldest lines, no more than are sure to fit in one batch. */
static enum exit_code send_batch(struct follower *follower, struct backlog *backlog, bool with_put)
{
	const size_t count = MIN(backlog->count, REGION_LINES_MAX / 2);

	place_begin(&follower->place, &follower->server);
	if (!follower->has_prepared_screen)
		place_prepare_screen(&follower->place, &follower->server);
	else if (with_put || !follower->put)
		place_set_priority(&follower->place, &follower->server);
	if (with_put && follower->put)
		follower->put(follower);
	for (size_t i = 0; i < count; i++)
		follower->add(follower, line_at(backlog, i)->text, line_at(backlog, i)->replaces);
	if (follower->put && !with_put)
		place_renew(&follower->place, &follower->server);

	const enum exit_code result = server_commit(&follower->server);

	if (result == EXIT_OK) {
		follower->has_prepared_screen = true;
		backlog->first = (backlog->first + count) % REGION_LINES_MAX;
		backlog->count -= count;
	}
	return result;
}

/*
 * Creating the widget with every batch would take back rows that another script has since been
 * given. So the widget is created again only after a refusal, which suggests that it has gone.
 */
static void send_backlog(struct follower *follower, struct backlog *backlog)
{
	enum exit_code result = EXIT_OK;

	while (backlog->count && result == EXIT_OK) {
		result = send_batch(follower, backlog, !follower->has_prepared_screen);
		if (result == EXIT_REFUSED)
			result = send_batch(follower, backlog, true);
	}
	if (result == EXIT_REFUSED)
		server_require(&follower->server, result);
}

static void follow_input(struct follower *follower, struct backlog *backlog)
{
	struct server *server = &follower->server;
	struct input input = { .encoding = server->encoding,
			       .deliver = queue_line,
			       .context = backlog };
	const int64_t timeout_ms = server->wait_ms ? server->wait_ms : TIMEOUT_S * MS_PER_S;
	int64_t next_attempt_us = 0, last_input_us = 0;
	struct pollfd source = { .fd = STDIN_FILENO, .events = POLLIN };

	/* Input is read even while the daemon is away, so that the writing program never blocks. */
	while (source.fd >= 0 || backlog->count) {
		const int wait_ms = input.partial_since_us ? PARTIAL_LINE_MS
				    : backlog->count	   ? RECONNECT_MS
							   : -1;

		if (poll(&source, 1, wait_ms) > 0) {
			source.fd = input_read(&input) ? STDIN_FILENO : -1;
			last_input_us = clock_now_us();
		}
		if (input.partial_since_us &&
		    clock_now_us() - input.partial_since_us >= PARTIAL_LINE_MS * US_PER_MS)
			input_deliver_partial(&input);
		if (server->fd < 0 && clock_now_us() >= next_attempt_us) {
			server_reconnect(server);
			/* The region's newest line may be another program's by now. */
			line_at(backlog, 0)->replaces = false;
			next_attempt_us = clock_now_us() + RECONNECT_MS * US_PER_MS;
		}
		if (server->fd >= 0)
			send_backlog(follower, backlog);
		else if (source.fd < 0 && backlog->count &&
			 (clock_now_us() - last_input_us) / US_PER_MS > timeout_ms)
			server_require(server, EXIT_NO_DAEMON);
	}
}

void follow_run(struct follower *follower, unsigned rows, const char *only_line)
{
	struct backlog backlog = { .follower = follower };

	server_open_display(&follower->server);
	place_set_height(&follower->place, &follower->server, rows);
	if (only_line)
		queue_line(&backlog, only_line, LINE_ENDED);
	/*
	 * An empty widget may fit in memory when its first line does not. So when memory is short,
	 * the widget waits to be sent in one batch with that line. A refusal then leaves the screen
	 * as it was.
	 */
	if (only_line || (follower->put && !follower->server.is_short_of_memory))
		server_require(&follower->server, send_batch(follower, &backlog, true));
	if (!only_line)
		follow_input(follower, &backlog);
	if (follower->put && !follower->has_prepared_screen)
		server_require(&follower->server, send_batch(follower, &backlog, true));
}
