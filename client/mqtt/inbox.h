/* What the broker has asked the display to show. Its size is fixed: the newest wins. */
#pragma once

#include "client/mqtt/payload.h"
#include "common/frame.h"

/* Between warnings about messages, so that a flood of mistakes does not fill the log. */
#define WARNING_GAP_US (10 * US_PER_S)

enum {
	STATE_LETTERS_MAX = 255, /* Home Assistant ignores a longer state */
	ALERTS_MAX = 4,
};

/* The last that was asked for. It is applied again when the daemon comes back. */
struct request {
	struct payload value;
	bool is_known, is_applied;
	int64_t asked_us;
};

struct inbox {
	struct request rows[ROWS_MAX];
	struct request light, brightness; /* "on", "off" or "open"; a percentage */
	struct payload_queue alerts, log; /* an empty line clears the log */
};

/* Ask for this value, as of now. */
void inbox_set(struct request *request, const char *text);

/* The topic is what follows glyphd/NAME/. */
void inbox_take(struct inbox *inbox, const char *topic, const void *bytes, size_t size,
		bool is_retained);
