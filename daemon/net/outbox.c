#include "net/outbox.h"

#include "base/clock.h"
#include "base/util.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>

enum {
	UNREAD_BYTES_MAX = 256 * 1024,
	/* Whatever the others hold, a buffer can grow to take a snapshot. */
	ASSURED_BYTES = 6400,
	FIRST_ROOM = 256,
	QUIET_US = 20000,
	EVENT_PATIENCE_US = 200000,
};

static void empty(struct line_buffer *buffer)
{
	account_free(buffer->bytes);
	*buffer = (struct line_buffer){ 0 };
}

static bool grow(struct outbox *outbox, struct line_buffer *buffer, size_t needed)
{
	size_t room = MAX(FIRST_ROOM, buffer->room);

	while (room < needed)
		room *= 2;

	char *bytes = account_alloc(&outbox->account, room);

	if (!bytes)
		return false;
	if (buffer->size)
		memcpy(bytes, buffer->bytes, buffer->size);
	account_free(buffer->bytes);
	buffer->bytes = bytes;
	buffer->room = room;
	return true;
}

static bool append(struct outbox *outbox, struct line_buffer *buffer, const char *lines,
		   size_t size)
{
	if (outbox->ready.size + outbox->events.size + size > UNREAD_BYTES_MAX ||
	    (buffer->size + size > buffer->room && !grow(outbox, buffer, buffer->size + size)))
		return false;
	memcpy(buffer->bytes + buffer->size, lines, size);
	buffer->size += size;
	return true;
}

static void write_ready(struct outbox *outbox)
{
	struct line_buffer *ready = &outbox->ready;
	const ssize_t sent =
		send(outbox->fd, ready->bytes, ready->size, MSG_NOSIGNAL | MSG_DONTWAIT);

	if (sent < 0 && errno != EAGAIN && errno != EINTR) {
		outbox->error = errno;
		outbox_release(outbox);
	} else if (sent > 0) {
		ready->size -= (size_t)sent;
		memmove(ready->bytes, ready->bytes + sent, ready->size);
	}
	if (!ready->size && ready->room > FIRST_ROOM)
		empty(ready);
}

/* Once one line has been dropped all are, so that the client finds a single gap. */
static void queue(struct outbox *outbox, struct line_buffer *buffer, const char *lines, size_t size)
{
	if (outbox->error || (!outbox->dropped_count && append(outbox, buffer, lines, size)))
		return;
	if (!outbox->dropped_count && outbox->ready.size) {
		write_ready(outbox);
		if (outbox->error || append(outbox, buffer, lines, size))
			return;
	}
	for (size_t i = 0; i < size; i++)
		outbox->dropped_count += lines[i] == '\n';
}

void outbox_init(struct outbox *outbox, int fd, struct account *backlogs)
{
	*outbox = (struct outbox){ .fd = fd,
				   .account = { .limit_bytes = SIZE_MAX,
						.assured_bytes = ASSURED_BYTES,
						.parent = backlogs } };
}

void outbox_release(struct outbox *outbox)
{
	empty(&outbox->ready);
	empty(&outbox->events);
}

void outbox_reply(struct outbox *outbox, const char *lines, size_t size)
{
	queue(outbox, &outbox->ready, lines, size);
}

void outbox_event(struct outbox *outbox, const char *line, size_t size, int64_t now_us)
{
	if (!outbox->events.size)
		outbox->first_event_us = now_us;
	queue(outbox, &outbox->events, line, size);
}

void outbox_release_events(struct outbox *outbox)
{
	struct line_buffer events = outbox->events;

	outbox->events = (struct line_buffer){ 0 };
	if (events.size)
		outbox_reply(outbox, events.bytes, events.size);
	empty(&events);
}

void outbox_heard(struct outbox *outbox, int64_t now_us)
{
	if (!outbox->events.size || now_us < outbox->first_event_us + EVENT_PATIENCE_US)
		return;
	outbox_release_events(outbox);
	if (outbox->ready.size)
		write_ready(outbox);
	outbox->corked_until_us = now_us + QUIET_US;
}

static void confess_drops(struct outbox *outbox)
{
	char line[128];
	const int size = snprintf(line, sizeof(line),
				  "huh? %" PRIu64 " lines were dropped: read replies sooner\n",
				  outbox->dropped_count);

	if (append(outbox, &outbox->ready, line, (size_t)size)) {
		outbox->dropped_count = 0;
		write_ready(outbox);
	}
}

int64_t outbox_flush(struct outbox *outbox, int64_t now_us)
{
	if (now_us < outbox->corked_until_us)
		return outbox->corked_until_us;
	if (outbox->ready.size) {
		write_ready(outbox);
		outbox->replied_us = now_us;
	}
	if (!outbox->ready.size && outbox->dropped_count && !outbox->error)
		confess_drops(outbox);
	if (outbox->ready.size || !outbox->events.size)
		return NEVER;
	if (now_us < outbox->replied_us + QUIET_US)
		return outbox->replied_us + QUIET_US;
	outbox_release_events(outbox);
	if (outbox->ready.size)
		write_ready(outbox);
	return NEVER;
}

bool outbox_blocked(const struct outbox *outbox, int64_t now_us)
{
	return outbox->ready.size && now_us >= outbox->corked_until_us;
}
