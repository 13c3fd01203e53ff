/* The connection to glyphd, which shows what is in the inbox and reports its state and keys. */
#pragma once

#include "client/mqtt/inbox.h"
#include "client/mqtt/options.h"
#include "client/server.h"
#include "common/message.h"

/* This is the state that glyphd last reported. A text is empty if it is not known. */
struct display_state {
	struct message controller, keys, health, problem, light, light_override, brightness;
};

struct display_link {
	struct server server; /* its size is 0 until glyphd has been reached */
	struct inbox *inbox;
	const char *priority; /* of rows and pages; NULL if not given */
	struct display_state state;
	struct message lit_brightness; /* the last brightness above 0 */

	/* These are the earliest times to show a request, to refresh or reconnect, and to warn. */
	int64_t show_us, refresh_us, warn_us;
	unsigned alert_count;
	bool is_outage_logged;
	struct message logged_refusal;
};

/* Sets up the link without connecting. The options and the inbox must outlive it. */
void display_link_init(struct display_link *link, const struct mqtt_options *options,
		       struct inbox *inbox,
		       void (*on_key)(struct server *server, const char *name));

/* Does what is due. Returns the time for the next call, unless input arrives sooner. */
int64_t display_link_work(struct display_link *link);
