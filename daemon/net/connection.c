#include "net/connection.h"

#include "base/clock.h"
#include "base/timer.h"
#include "base/util.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
	/* A line with its terminator, as in LCDd. A client's unhandled input never exceeds it. */
	INPUT_SIZE = 8192,
	TURN_US = 1000,
	LINGER_US = 5000000,
};

enum phase {
	PHASE_READING,
	PHASE_YIELDING, /* its turn ended with lines left */
	PHASE_PAUSED,
	PHASE_SENDING_LAST, /* the client is finished with, but has replies to come */
	PHASE_DRAINING,	    /* closing with input unread would destroy replies on their way */
	PHASE_CLOSED,
};

struct connection {
	const struct connection_ops *ops;
	void *context;
	struct event *readable, *writable, *timer;
	enum phase phase;
	bool in_callback;
	bool is_behind; /* the last flush left something unsent */
	int64_t linger_ends_us;
	char *unhandled; /* owned; NULL when there is none */
	size_t unhandled_size;
	struct outbox outbox;
};

static void finish(struct connection *connection)
{
	connection->phase = PHASE_SENDING_LAST;
	connection->linger_ends_us = clock_now_us() + LINGER_US;
	connection->ops->on_end(connection->context);
	outbox_release_events(&connection->outbox);
}

static void refuse(struct connection *connection, const char *line)
{
	outbox_release_events(&connection->outbox);
	outbox_reply(&connection->outbox, line, strlen(line));
	finish(connection);
}

struct turn {
	int64_t began_us;
	int64_t overtime_began_ns; /* in processor time; 0 until then */
};

/*
 * On a busy machine the clock runs on while we wait, and lines that came together would be drawn
 * apart. So the second half of a turn is counted in processor time, which is dearer to read.
 */
static bool is_over(struct turn *turn)
{
	if (turn->overtime_began_ns)
		return clock_thread_ns() - turn->overtime_began_ns > TURN_US / 2 * NS_PER_US;
	if (clock_now_us() - turn->began_us > TURN_US / 2)
		turn->overtime_began_ns = clock_thread_ns();
	return false;
}

/* input has a NUL after its last byte. Returns how many bytes were handled. */
static size_t handle_lines(struct connection *connection, char *input, size_t size)
{
	struct turn turn = { .began_us = clock_now_us() };
	size_t at = 0;

	connection->phase = PHASE_READING;
	while (connection->phase == PHASE_READING) {
		char *line = input + at;
		const size_t length = strcspn(line, "\r\n");

		if (at + length == size)
			break;
		line[length] = '\0';

		const enum line_verdict verdict =
			connection->ops->on_line(connection->context, line);

		if (verdict == LINE_UNFINISHED) {
			line[length] = '\n';
			connection->phase = PHASE_YIELDING;
			break;
		}
		at += length + 1;
		if (verdict == LINE_CLOSES)
			finish(connection);
		else if (verdict == LINE_PAUSES)
			connection->phase = PHASE_PAUSED;
		else if (at < size && is_over(&turn))
			connection->phase = PHASE_YIELDING;
	}
	return at;
}

static void keep_unhandled(struct connection *connection, const char *bytes, size_t size)
{
	free(connection->unhandled);
	connection->unhandled = NULL;
	connection->unhandled_size = 0;
	if (!size || connection->phase >= PHASE_SENDING_LAST)
		return;
	if (size == INPUT_SIZE && connection->phase == PHASE_READING) {
		refuse(connection, "huh? Line too long: the limit is 8192 bytes\n");
		return;
	}
	connection->unhandled = malloc(size);
	if (!connection->unhandled) {
		refuse(connection, "huh? Out of memory\n");
		return;
	}
	memcpy(connection->unhandled, bytes, size);
	connection->unhandled_size = size;
}

static void take_turn(struct connection *connection)
{
	char input[INPUT_SIZE + 1];
	size_t size = connection->unhandled_size;
	bool ended = false;

	if (size)
		memcpy(input, connection->unhandled, size);
	if (connection->phase == PHASE_READING) {
		const ssize_t got = recv(connection->outbox.fd, input + size, INPUT_SIZE - size, 0);

		if (got < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		ended = got <= 0;
		size += ended ? 0 : (size_t)got;
		/* A reset may have cut the last line. Our own send() may have met the reset first.
		 */
		if (got < 0 ||
		    (ended && connection->outbox.error && connection->outbox.error != EPIPE))
			size = 0;
		outbox_heard(&connection->outbox, clock_now_us());
	}
	if (ended && !size) {
		finish(connection);
		return;
	}
	/* The last line gets a terminator; the end of input will then be seen once more. */
	if (ended)
		input[size++] = '\n';
	input[size] = '\0';

	const size_t handled = handle_lines(connection, input, size);

	keep_unhandled(connection, input + handled, size - handled);
}

static void discard_input(struct connection *connection)
{
	char input[INPUT_SIZE];
	const ssize_t got = recv(connection->outbox.fd, input, sizeof(input), 0);

	if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR))
		connection->phase = PHASE_CLOSED;
}

static void wait_for(struct connection *connection, struct event *event, bool wanted)
{
	if (wanted == !!event_pending(event, EV_READ | EV_WRITE, NULL))
		return;
	if (wanted ? event_add(event, NULL) : event_del(event))
		connection->phase = PHASE_CLOSED;
}

/* Send what is due, and wait for whatever the phase calls for. */
static void settle(struct connection *connection)
{
	struct outbox *outbox = &connection->outbox;
	const int64_t now_us = clock_now_us();
	int64_t next_us = outbox_flush(outbox, now_us);

	if (connection->is_behind && !outbox->ready.size && connection->phase < PHASE_SENDING_LAST)
		connection->ops->on_caught_up(connection->context);
	connection->is_behind = outbox->ready.size;
	if (connection->phase == PHASE_SENDING_LAST && !outbox->ready.size) {
		shutdown(outbox->fd, SHUT_WR);
		connection->phase = PHASE_DRAINING;
	}
	if (connection->phase == PHASE_YIELDING)
		next_us = now_us;
	if (connection->phase >= PHASE_SENDING_LAST)
		next_us = MIN(next_us, connection->linger_ends_us);
	wait_for(connection, connection->writable, outbox_blocked(outbox, now_us));
	wait_for(connection, connection->readable,
		 connection->phase == PHASE_READING || connection->phase == PHASE_DRAINING);
	timer_set(connection->timer, next_us);
	if (connection->phase == PHASE_CLOSED ||
	    (connection->phase >= PHASE_SENDING_LAST && now_us >= connection->linger_ends_us))
		connection->ops->on_closed(connection->context);
}

static void on_activity(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	const enum phase phase = connection->phase;

	(void)fd;
	connection->in_callback = true;
	if ((what & EV_READ) && phase == PHASE_DRAINING)
		discard_input(connection);
	else if (((what & EV_READ) && phase == PHASE_READING) ||
		 ((what & EV_TIMEOUT) && phase == PHASE_YIELDING))
		take_turn(connection);
	connection->in_callback = false;
	settle(connection);
}

struct connection *connection_create(struct event_base *base, int fd, struct account *backlogs,
				     const struct connection_ops *ops, void *context)
{
	struct connection *connection = malloc(sizeof(*connection));

	if (!connection)
		return NULL;
	*connection = (struct connection){
		.ops = ops,
		.context = context,
		.readable = event_new(base, fd, EV_READ | EV_PERSIST, on_activity, connection),
		.writable = event_new(base, fd, EV_WRITE | EV_PERSIST, on_activity, connection),
		.timer = evtimer_new(base, on_activity, connection),
		.outbox.fd = -1,
	};
	if (!connection->readable || !connection->writable || !connection->timer ||
	    event_add(connection->readable, NULL)) {
		connection_destroy(connection);
		return NULL;
	}
	outbox_init(&connection->outbox, fd, backlogs);
	return connection;
}

void connection_destroy(struct connection *connection)
{
	event_release(connection->readable);
	event_release(connection->writable);
	event_release(connection->timer);
	if (connection->outbox.fd >= 0)
		close(connection->outbox.fd);
	outbox_release(&connection->outbox);
	free(connection->unhandled);
	free(connection);
}

static void settle_soon(struct connection *connection)
{
	if (!connection->in_callback)
		event_active(connection->timer, EV_TIMEOUT, 0);
}

void connection_reply(struct connection *connection, const char *lines, size_t size)
{
	outbox_reply(&connection->outbox, lines, size);
	settle_soon(connection);
}

void connection_event(struct connection *connection, const char *line, size_t size)
{
	outbox_event(&connection->outbox, line, size, clock_now_us());
	settle_soon(connection);
}

void connection_event_now(struct connection *connection, const char *line, size_t size)
{
	outbox_release_events(&connection->outbox);
	connection_reply(connection, line, size);
}

void connection_refuse(struct connection *connection, const char *line)
{
	refuse(connection, line);
	settle_soon(connection);
}

void connection_resume(struct connection *connection)
{
	connection->phase = PHASE_YIELDING;
	timer_set(connection->timer, 0);
}

bool connection_is_behind(const struct connection *connection)
{
	return connection->is_behind;
}
