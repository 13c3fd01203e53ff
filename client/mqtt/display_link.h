/* The connection to glyphd: the inbox goes onto its screens, and its state and keys come back. */
#pragma once

#include "client/mqtt/inbox.h"
#include "client/server.h"
#include "common/message.h"

/* As glyphd last told it. The texts are empty where that is not known. */
struct display_state {
	struct message controller, keys, health, problem, light, light_override, brightness;
};

struct display_link {
	struct server server; /* its size is 0 until glyphd has been reached */
	struct inbox *inbox;
	struct display_state state;
	struct message lit_brightness; /* the last that was above 0 */

	/* The earliest time for each. Refreshing includes connecting. */
	int64_t show_us, refresh_us, warn_us;
	unsigned alert_count;
	bool is_outage_logged;
	struct message logged_refusal;
};

/* Borrows address and inbox. This does not connect. */
void display_link_init(struct display_link *link, const char *address, struct inbox *inbox,
		       void (*on_key)(struct server *server, const char *name));

/* Do what is due. Returns when to call it at the latest, if the connection has no input. */
int64_t display_link_work(struct display_link *link);
