/* A message from the broker as text, whatever its bytes and its size were. */
#pragma once

#include "common/text.h"

enum { PAYLOAD_SIZE = 1024, PAYLOAD_QUEUE_MAX = 16 };

/* Valid UTF-8, with no control characters but line feeds. */
struct payload {
	char text[PAYLOAD_SIZE];
};

struct payload_queue {
	struct payload items[PAYLOAD_QUEUE_MAX];
	int64_t added_us[PAYLOAD_QUEUE_MAX];
	size_t first, count;
};

struct payload payload_from(const void *bytes, size_t size, size_t letters_max, bool keeps_lines);

/* Returns the place for a new one. If there are count_max already, the oldest goes. */
struct payload *payload_queue_add(struct payload_queue *queue, size_t count_max);

/* For these two, the queue must not be empty. */
const struct payload *payload_queue_oldest(const struct payload_queue *queue);
void payload_queue_drop_oldest(struct payload_queue *queue);

/* Drop those that were added before this time. Returns whether there were any. */
bool payload_queue_expire(struct payload_queue *queue, int64_t time_us);
