#include "net/outbox.h"

#include "common/clock.h"
#include "common/util.h"

#include <errno.h>
#include <inttypes.h>

enum {
	UNREAD_BYTES_MAX = 256 * 1024,
	BACKLOG_BYTES_MAX = 4 * 1024 * 1024,
	ASSURED_BYTES = 6400, /* room for a snapshot, whatever the others hold */
	QUIET_US = 20000,
	EVENT_DELAY_MAX_US = 200000,
};

static size_t held_bytes(const struct outbox *outbox)
{
	return evbuffer_get_length(outbox->ready) + evbuffer_get_length(outbox->events);
}

static void discard(struct outbox *outbox)
{
	*outbox->backlog_bytes -= held_bytes(outbox);
	evbuffer_drain(outbox->ready, SIZE_MAX);
	evbuffer_drain(outbox->events, SIZE_MAX);
}

static bool append(struct outbox *outbox, struct evbuffer *buffer, const char *lines, size_t size)
{
	const bool backlog_is_full = *outbox->backlog_bytes + size > BACKLOG_BYTES_MAX;

	if (held_bytes(outbox) + size > (backlog_is_full ? ASSURED_BYTES : UNREAD_BYTES_MAX) ||
	    evbuffer_add(buffer, lines, size))
		return false;
	*outbox->backlog_bytes += size;
	return true;
}

static void write_ready(struct outbox *outbox)
{
	const int sent = outbox_has_unsent(outbox) ? evbuffer_write(outbox->ready, outbox->fd) : 0;

	if (sent >= 0) {
		*outbox->backlog_bytes -= (size_t)sent;
	} else if (errno != EAGAIN && errno != EINTR) {
		outbox->error = errno;
		discard(outbox);
	}
}

/* Once a line is dropped, all are until the client catches up, so that it sees a single gap. */
static void queue(struct outbox *outbox, struct evbuffer *buffer, const char *lines, size_t size)
{
	if (outbox->error || (!outbox->dropped_count && append(outbox, buffer, lines, size)))
		return;
	if (!outbox->dropped_count) {
		write_ready(outbox);
		if (outbox->error || append(outbox, buffer, lines, size))
			return;
	}
	for (size_t i = 0; i < size; i++)
		outbox->dropped_count += lines[i] == '\n';
}

bool outbox_init(struct outbox *outbox, int fd, size_t *backlog_bytes)
{
	*outbox = (struct outbox){ .fd = fd, .ready = evbuffer_new(), .events = evbuffer_new() };
	outbox->backlog_bytes = backlog_bytes;
	return outbox->ready && outbox->events;
}

void outbox_release(struct outbox *outbox)
{
	if (outbox->ready && outbox->events)
		discard(outbox);
	if (outbox->ready)
		evbuffer_free(outbox->ready);
	if (outbox->events)
		evbuffer_free(outbox->events);
}

void outbox_reply(struct outbox *outbox, const char *lines, size_t size)
{
	queue(outbox, outbox->ready, lines, size);
}

void outbox_event(struct outbox *outbox, const char *line, size_t size, int64_t now_us)
{
	if (!evbuffer_get_length(outbox->events))
		outbox->first_event_us = now_us;
	queue(outbox, outbox->events, line, size);
}

/* The events are copied, because moving a buffer's block would take a kilobyte for a short line. */
void outbox_release_events(struct outbox *outbox)
{
	const size_t size = evbuffer_get_length(outbox->events);
	const uint8_t *lines = evbuffer_pullup(outbox->events, -1);

	if (lines && evbuffer_add(outbox->ready, lines, size) == 0)
		evbuffer_drain(outbox->events, size);
}

void outbox_on_input(struct outbox *outbox, int64_t now_us)
{
	if (!evbuffer_get_length(outbox->events) ||
	    now_us < outbox->first_event_us + EVENT_DELAY_MAX_US)
		return;
	outbox_release_events(outbox);
	write_ready(outbox);
	outbox->corked_until_us = now_us + QUIET_US;
}

static void report_drops(struct outbox *outbox)
{
	char line[128];
	const int size = snprintf(line, sizeof(line),
				  "huh? %" PRIu64 " lines were dropped: read replies sooner\n",
				  outbox->dropped_count);

	if (append(outbox, outbox->ready, line, (size_t)size)) {
		outbox->dropped_count = 0;
		write_ready(outbox);
	}
}

int64_t outbox_flush(struct outbox *outbox, int64_t now_us)
{
	if (now_us < outbox->corked_until_us)
		return outbox->corked_until_us;
	if (outbox_has_unsent(outbox)) {
		write_ready(outbox);
		outbox->replied_us = now_us;
	}
	if (!outbox_has_unsent(outbox) && outbox->dropped_count && !outbox->error)
		report_drops(outbox);
	if (outbox_has_unsent(outbox) || !evbuffer_get_length(outbox->events))
		return NEVER;
	if (now_us < outbox->replied_us + QUIET_US)
		return outbox->replied_us + QUIET_US;
	outbox_release_events(outbox);
	write_ready(outbox);
	return NEVER;
}

bool outbox_has_unsent(const struct outbox *outbox)
{
	return evbuffer_get_length(outbox->ready);
}

bool outbox_blocked(const struct outbox *outbox, int64_t now_us)
{
	return outbox_has_unsent(outbox) && now_us >= outbox->corked_until_us;
}
