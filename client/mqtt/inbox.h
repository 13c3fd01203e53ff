/* What the broker has asked for and the display has yet to show. Its size is fixed: the newest
 * wins. */
#pragma once

#include "client/mqtt/payload.h"
#include "common/frame.h"

enum {
	STATE_LETTERS_MAX = 255, /* Home Assistant ignores a longer state */
	ALERTS_MAX = 4,
};

/* The last that was asked for. It is applied again when the daemon comes back. */
struct request {
	struct payload value;
	bool is_known, is_applied;
};

struct inbox {
	struct request rows[ROWS_MAX];
	struct request light, brightness; /* "on" or "off"; a percentage */
	struct payload_queue alerts, log; /* an empty line clears the log */
	int64_t alerted_us;
};

/* The topic is what follows glyphd/NAME/. */
void inbox_take(struct inbox *inbox, const char *topic, const void *bytes, size_t size,
		bool is_retained);
