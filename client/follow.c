#include "follow.h"

#include "base/clock.h"
#include "dial.h"
#include "input.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* No widget remembers more, so older lines that have not been sent yet need never be. */
enum { BACKLOG_LINES = 64 };

/* A line with no newline yet is shown after this long. */
enum { PARTIAL_LINE_MS = 150 };

struct backlog {
	const struct follower *follower;
	struct backlog_line {
		char text[TEXT_SIZE];
		bool replaces;
	} lines[BACKLOG_LINES];
	size_t first, count;
	bool newest_is_open; /* it may yet be rewritten, whether or not it has been sent */
};

static struct backlog_line *line_at(struct backlog *backlog, size_t index)
{
	return &backlog->lines[(backlog->first + index) % BACKLOG_LINES];
}

static void remember(void *context, const char *text, enum line_end end)
{
	struct backlog *backlog = context;
	const struct follower *follower = backlog->follower;

	if (follower->waits_for_line_ends && end == LINE_SO_FAR)
		return;
	if (follower->accepts && (!text[strspn(text, " ")] || !follower->accepts(text)))
		return;
	if (!backlog->newest_is_open || !backlog->count) {
		if (backlog->count == BACKLOG_LINES)
			backlog->first = (backlog->first + 1) % BACKLOG_LINES;
		else
			backlog->count++;
		line_at(backlog, backlog->count - 1)->replaces = backlog->newest_is_open;
	}
	snprintf(line_at(backlog, backlog->count - 1)->text, TEXT_SIZE, "%s", text);
	backlog->newest_is_open = end == LINE_SO_FAR;
}

/* Send the oldest lines, as many as a batch surely holds. */
static enum outcome send_batch(struct follower *follower, struct backlog *backlog, bool with_put)
{
	const size_t count = MIN(backlog->count, BACKLOG_LINES / 2);

	if (follower->fit) {
		if (link_ask_size(&follower->link) != OUTCOME_OK)
			return link_drop(&follower->link, "it does not answer");
		follower->fit(follower);
	}
	place_begin(&follower->place, &follower->link);
	if (!follower->has_claimed)
		place_claim(&follower->place, &follower->link);
	else if (with_put || !follower->put)
		place_set_priority(&follower->place, &follower->link);
	if (with_put && follower->put)
		follower->put(follower);
	for (size_t i = 0; i < count; i++)
		follower->add(follower, line_at(backlog, i)->text, line_at(backlog, i)->replaces);
	place_renew(&follower->place, &follower->link);

	const enum outcome outcome = link_commit(&follower->link);

	if (outcome == OUTCOME_OK) {
		follower->has_claimed = true;
		backlog->first = (backlog->first + count) % BACKLOG_LINES;
		backlog->count -= count;
	}
	return outcome;
}

/*
 * Putting the widget each time would take back rows that another script has since been given,
 * so do that only when it has gone.
 */
static void send_backlog(struct follower *follower, struct backlog *backlog)
{
	enum outcome outcome = OUTCOME_OK;

	while (backlog->count && outcome == OUTCOME_OK) {
		outcome = send_batch(follower, backlog, false);
		if (outcome == OUTCOME_REFUSED)
			outcome = send_batch(follower, backlog, true);
	}
	if (outcome == OUTCOME_REFUSED)
		link_require(&follower->link, outcome);
}

static void follow_input(struct follower *follower, struct backlog *backlog)
{
	struct link *link = &follower->link;
	struct input input = { .encoding = link->encoding,
			       .deliver = remember,
			       .context = backlog };
	const int64_t patience_ms = link->wait_ms ? link->wait_ms : PATIENCE_S * MS_PER_S;
	int64_t next_attempt_us = 0, last_input_us = 0;
	struct pollfd source = { .fd = STDIN_FILENO, .events = POLLIN };

	/* The input is read while the daemon is away too, or its writer would be held up. */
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
		if (link->fd < 0 && clock_now_us() >= next_attempt_us) {
			if (link_connect(link) == OUTCOME_REFUSED)
				link_drop(link, "it turns new clients away");
			next_attempt_us = clock_now_us() + RECONNECT_MS * US_PER_MS;
		}
		if (link->fd >= 0)
			send_backlog(follower, backlog);
		else if (source.fd < 0 && backlog->count &&
			 (clock_now_us() - last_input_us) / US_PER_MS > patience_ms)
			link_require(link, OUTCOME_NO_DAEMON);
	}
}

void follow(struct follower *follower, const char *only_line)
{
	struct backlog backlog = { .follower = follower };

	if (only_line)
		remember(&backlog, only_line, LINE_ENDED);
	if (only_line || follower->put)
		link_require(&follower->link, send_batch(follower, &backlog, true));
	if (!only_line)
		follow_input(follower, &backlog);
}
