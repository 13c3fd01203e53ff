/* What the panel's thread does: draw, heal, read keys, and get a lost module back. */
#pragma once

#include "driver/driver.h"
#include "panel/keypad.h"
#include "panel/lights.h"

#include <poll.h>

struct panel_status {
	bool online;
	bool readable;		    /* the module answers reads */
	bool miswired;		    /* it is known not to be on the configured pins */
	char problem[PROBLEM_SIZE]; /* why it is not online, and what to try */
	uint64_t frames, transfers, device_calls, bus_errors, repairs, checks;
};

struct worker {
	const struct driver_ops *ops;
	struct driver *driver;
	struct bus *bus;
	struct lights lights;
	struct keypad keypad;
	int64_t keys_due_ns;
	uint32_t stuck_keys; /* down since the start */

	bool has_run, has_failed, outage_logged;
	int64_t retry_due_ns, back_off_ns, quiet_until_ns;
	uint64_t frames, bus_errors, recoveries;
};

/* For zeroed memory. Tries to open the device. False if out of memory. */
bool worker_init(struct worker *worker, const struct hardware_settings *settings);
void worker_finish(struct worker *worker);

/* Draw the driver's frame, which has changed, or do what is due if the module is not running. */
void worker_show(struct worker *worker);

/* Do one short piece of whatever else is due. Returns the keys pressed: bit n is key n. */
uint32_t worker_step(struct worker *worker, bool key_moved);

/* When worker_step() is next needed, if no key moves. */
int64_t worker_due_ns(const struct worker *worker);

/* Fill in the descriptors that show keys moving, at most KEYS_MAX, and return their number. */
size_t worker_key_fds(const struct worker *worker, struct pollfd *fds);

void worker_status(const struct worker *worker, struct panel_status *status);
