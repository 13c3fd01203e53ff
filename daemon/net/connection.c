#include "net/connection.h"

#include "base/timer.h"
#include "common/clock.h"
#include "common/limits.h"
#include "common/util.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* A client's turn lasts TURN_NS. That is checked every few lines, and after any slow line. */
enum { TURN_NS = 1000000, LINES_PER_CLOCK_READING = 32, SLOW_LINE_NS = TURN_NS / 2 };
enum { LINGER_US = 5000000 };

enum phase {
	PHASE_READING,
	PHASE_WAITING_FOR_TURN, /* its turn ended with lines left */
	PHASE_PAUSED,
	PHASE_SENDING_LAST, /* no more input is handled, but replies remain to be sent */
	PHASE_DRAINING,	    /* input is discarded, since closing on it would lose replies */
	PHASE_CLOSED,
};

struct connection {
	const struct connection_ops *ops;
	void *context;
	struct event readable, writable;
	struct timer timer;
	enum phase phase;
	enum loop_priority priority;
	bool in_callback;
	bool is_behind; /* the last flush left something unsent */
	int64_t linger_ends_us;
	struct evbuffer *unhandled; /* input, of at most LINE_SIZE bytes */
	struct outbox outbox;
};

static void finish(struct connection *connection)
{
	connection->phase = PHASE_SENDING_LAST;
	connection->linger_ends_us = clock_now_us() + LINGER_US;
	connection->ops->on_end(connection->context);
	outbox_release_events(&connection->outbox);
}

/* Returns how many bytes were handled. The input must have a NUL after its last byte. */
static size_t handle_lines(struct connection *connection, char *input, size_t size)
{
	/*
	 * A turn is measured in processor time. Otherwise a busy machine would split lines that
	 * arrived together over several turns, and the display would show them separately.
	 */
	const int64_t turn_ends_ns = clock_thread_ns() + TURN_NS;
	/*
	 * Reading the clock is slow, but a guest is checked after every line so that it cannot hold
	 * up other clients.
	 */
	const size_t lines_per_reading =
		connection->priority == LOOP_PRIORITY_GUEST ? 1 : LINES_PER_CLOCK_READING;
	size_t at = 0, count = 0;

	connection->phase = PHASE_READING;
	while (connection->phase == PHASE_READING) {
		char *line = input + at;
		const size_t length = strcspn(line, "\r\n");

		if (at + length == size)
			break;
		line[length] = '\0';

		const int64_t began_ns = clock_now_ns();
		const enum line_result result = connection->ops->on_line(connection->context, line);
		const bool may_end_turn = ++count % lines_per_reading == 0 ||
					  clock_now_ns() - began_ns > SLOW_LINE_NS;

		if (result == LINE_UNFINISHED) {
			line[length] = '\n';
			connection->phase = PHASE_WAITING_FOR_TURN;
			break;
		}
		at += length + 1;
		if (result == LINE_CLOSES)
			finish(connection);
		else if (result == LINE_PAUSES)
			connection->phase = PHASE_PAUSED;
		else if (at < size && may_end_turn && clock_thread_ns() > turn_ends_ns)
			connection->phase = PHASE_WAITING_FOR_TURN;
	}
	return at;
}

static void keep_unhandled(struct connection *connection, const char *bytes, size_t size)
{
	evbuffer_drain(connection->unhandled, LINE_SIZE);
	if (!size || connection->phase >= PHASE_SENDING_LAST)
		return;
	if (size == LINE_SIZE && connection->phase == PHASE_READING)
		connection_refuse(connection, "huh? Line too long: the limit is 8192 bytes\n");
	else if (evbuffer_add(connection->unhandled, bytes, size))
		connection_refuse(connection, "huh? Out of memory\n");
}

static void take_turn(struct connection *connection)
{
	char input[LINE_SIZE + 1];
	size_t size = (size_t)evbuffer_copyout(connection->unhandled, input, LINE_SIZE);
	bool ended = false;

	if (connection->phase == PHASE_READING) {
		const ssize_t got = recv(connection->outbox.fd, input + size, LINE_SIZE - size, 0);

		if (got < 0 && (errno == EAGAIN || errno == EINTR))
			return;
		ended = got <= 0;
		size += ended ? 0 : (size_t)got;
		/*
		 * A reset may have cut the last line short, so that line is dropped. If a write saw
		 * the reset first, recv() reports only the end of input.
		 */
		if (got < 0 ||
		    (ended && connection->outbox.error && connection->outbox.error != EPIPE))
			size = 0;
		outbox_on_input(&connection->outbox, clock_now_us());
	}
	if (ended && !size) {
		finish(connection);
		return;
	}
	/* The last line gets a terminator. The next turn sees the end again, and finishes. */
	if (ended)
		input[size++] = '\n';
	input[size] = '\0';

	const size_t handled = handle_lines(connection, input, size);

	keep_unhandled(connection, input + handled, size - handled);
}

static void discard_input(struct connection *connection)
{
	char input[LINE_SIZE];
	const ssize_t got = recv(connection->outbox.fd, input, sizeof(input), 0);

	if (got == 0 || (got < 0 && errno != EAGAIN && errno != EINTR))
		connection->phase = PHASE_CLOSED;
}

static void wait_for(struct connection *connection, struct event *event, bool wanted)
{
	if (wanted == (event_pending(event, EV_READ | EV_WRITE, NULL) != 0))
		return;
	if (wanted ? event_add(event, NULL) : event_del(event))
		connection->phase = PHASE_CLOSED;
}

/* Sends what is due, and waits for the events that the phase needs. It may call on_closed. */
static void flush_and_wait(struct connection *connection)
{
	struct outbox *outbox = &connection->outbox;
	const int64_t now_us = clock_now_us();
	int64_t next_us = outbox_flush(outbox, now_us);

	if (connection->is_behind && !outbox_has_unsent(outbox) &&
	    connection->phase < PHASE_SENDING_LAST)
		connection->ops->on_caught_up(connection->context);
	connection->is_behind = outbox_has_unsent(outbox);
	if (connection->phase == PHASE_SENDING_LAST && !outbox_has_unsent(outbox)) {
		shutdown(outbox->fd, SHUT_WR);
		connection->phase = PHASE_DRAINING;
	}
	if (connection->phase == PHASE_WAITING_FOR_TURN)
		next_us = now_us;
	if (connection->phase >= PHASE_SENDING_LAST)
		next_us = MIN(next_us, connection->linger_ends_us);
	wait_for(connection, &connection->writable, outbox_blocked(outbox, now_us));
	wait_for(connection, &connection->readable,
		 connection->phase == PHASE_READING || connection->phase == PHASE_DRAINING);
	timer_set(&connection->timer, next_us);
	if (connection->phase == PHASE_CLOSED ||
	    (connection->phase >= PHASE_SENDING_LAST && now_us >= connection->linger_ends_us))
		connection->ops->on_closed(connection->context);
}

/* libevent cannot change the priority of an active event, so this is repeated at each turn. */
static void apply_priority(struct connection *connection)
{
	event_priority_set(&connection->readable, (int)connection->priority);
	event_priority_set(&connection->writable, (int)connection->priority);
	event_priority_set(&connection->timer.event, (int)connection->priority);
}

static void on_activity(evutil_socket_t fd, short what, void *context)
{
	struct connection *connection = context;
	const enum phase phase = connection->phase;

	(void)fd;
	apply_priority(connection);
	connection->in_callback = true;
	if ((what & EV_READ) && phase == PHASE_DRAINING)
		discard_input(connection);
	else if (((what & EV_READ) && phase == PHASE_READING) ||
		 ((what & EV_TIMEOUT) && phase == PHASE_WAITING_FOR_TURN))
		take_turn(connection);
	connection->in_callback = false;
	flush_and_wait(connection);
}

static void on_timer(void *connection)
{
	on_activity(-1, EV_TIMEOUT, connection);
}

struct connection *connection_create(struct event_base *base, int fd, size_t *backlog_bytes,
				     const struct connection_ops *ops, void *context)
{
	struct connection *connection = malloc(sizeof(*connection));

	if (!connection)
		return NULL;
	*connection = (struct connection){ .ops = ops,
					   .context = context,
					   .priority = LOOP_PRIORITY_USUAL,
					   .unhandled = evbuffer_new() };
	event_assign(&connection->readable, base, fd, EV_READ | EV_PERSIST, on_activity,
		     connection);
	event_assign(&connection->writable, base, fd, EV_WRITE | EV_PERSIST, on_activity,
		     connection);
	timer_init(&connection->timer, base, on_timer, connection);
	if (outbox_init(&connection->outbox, fd, backlog_bytes) && connection->unhandled &&
	    event_add(&connection->readable, NULL) == 0)
		return connection;
	connection->outbox.fd = -1;
	connection_destroy(connection);
	return NULL;
}

void connection_destroy(struct connection *connection)
{
	event_del(&connection->readable);
	event_del(&connection->writable);
	timer_stop(&connection->timer);
	if (connection->outbox.fd >= 0)
		close(connection->outbox.fd);
	outbox_release(&connection->outbox);
	if (connection->unhandled)
		evbuffer_free(connection->unhandled);
	free(connection);
}

static void flush_soon(struct connection *connection)
{
	if (!connection->in_callback)
		timer_fire_soon(&connection->timer);
}

void connection_reply(struct connection *connection, const char *lines, size_t size)
{
	outbox_reply(&connection->outbox, lines, size);
	flush_soon(connection);
}

void connection_event(struct connection *connection, const char *line, size_t size,
		      bool before_reply)
{
	outbox_event(&connection->outbox, line, size, clock_now_us());
	if (before_reply)
		outbox_release_events(&connection->outbox);
	flush_soon(connection);
}

void connection_refuse(struct connection *connection, const char *line)
{
	outbox_release_events(&connection->outbox);
	outbox_reply(&connection->outbox, line, strlen(line));
	finish(connection);
	flush_soon(connection);
}

void connection_resume(struct connection *connection)
{
	connection->phase = PHASE_WAITING_FOR_TURN;
	timer_set(&connection->timer, 0);
}

void connection_set_guest(struct connection *connection, bool is_guest)
{
	connection->priority = is_guest ? LOOP_PRIORITY_GUEST : LOOP_PRIORITY_USUAL;
	apply_priority(connection);
}

bool connection_is_behind(const struct connection *connection)
{
	return connection->is_behind;
}
