/*
 * What the broker has asked the display to show. The inbox has a fixed size, so newer messages
 * replace older ones.
 */
#pragma once

#include "common/frame.h"

enum { PAYLOAD_SIZE = 1024, PAYLOAD_QUEUE_MAX = 16 };

/* A payload is valid UTF-8, with no control characters except line feeds. */
struct payload {
	char text[PAYLOAD_SIZE];
};

struct payload_queue {
	struct payload items[PAYLOAD_QUEUE_MAX];
	int64_t added_us[PAYLOAD_QUEUE_MAX];
	size_t first, count;
};

/* Turns any bytes into at most letters_max letters. Line feeds become blanks unless keeps_lines. */
struct payload payload_from(const void *bytes, size_t size, size_t letters_max, bool keeps_lines);

/* The queue must not be empty when either of these is called. */
const struct payload *payload_queue_oldest(const struct payload_queue *queue);
void payload_queue_drop_oldest(struct payload_queue *queue);

/* Warnings about messages are this far apart, so that a flood of mistakes cannot fill the log. */
#define WARNING_GAP_US (10 * US_PER_S)

enum {
	STATE_LETTERS_MAX = 255, /* Home Assistant ignores a longer state */
	ALERTS_MAX = 4,
	PAGES_MAX = 16,
	PAGE_NAME_MAX = 48,
};

/* A request holds the last value asked for. It is applied again when the daemon comes back. */
struct request {
	struct payload value;
	bool is_known, is_applied;
	int64_t asked_us;
};

/* A page whose request is empty is to be removed, from the display and from the broker. */
struct named_page {
	char name[PAGE_NAME_MAX + 1];
	struct request request;
	bool is_published; /* the broker retains the request's value as the page's state */
};

struct inbox {
	struct request rows[ROWS_MAX];
	struct named_page pages[2 * PAGES_MAX]; /* with room for those that wait to be removed */
	struct request light, brightness;	/* "on", "off" or "open"; a percentage */
	struct payload_queue alerts, log;	/* an empty line clears the log */
};

/* Makes this text the request's value, as asked for now and not yet applied. */
void inbox_set(struct request *request, const char *text);

/* Takes a message from the broker. The topic is the part that follows glyphd/NAME/. */
void inbox_take(struct inbox *inbox, const char *topic, const void *bytes, size_t size,
		bool is_retained);
