/* What the panel's thread does: it draws, repairs, reads keys, and restarts a lost module. */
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

/* A worker serves one set of settings. A reload makes a new one, which takes over the devices. */
struct worker {
	struct hardware_settings settings;
	const struct driver_ops *ops;
	struct driver *driver;
	struct bus *bus;
	struct lights lights;
	struct keypad keypad;
	int64_t keys_due_ns; /* the panel sets this to 0 when a key moves */
	uint32_t stuck_keys; /* down since the start */

	bool has_run, has_failed, outage_logged;
	int64_t retry_due_ns, back_off_ns, quiet_until_ns;
	uint64_t frames, bus_errors, recoveries;
};

/*
 * Copies the settings, and touches no hardware. Returns NULL if memory is short. worker_destroy()
 * accepts NULL.
 */
struct worker *worker_create(const struct hardware_settings *settings);
void worker_destroy(struct worker *worker);

/*
 * Tries to open the devices, but sends nothing. The old worker, which may be NULL, is destroyed,
 * and each of its devices that the new settings name stays open.
 */
void worker_open(struct worker *worker, struct worker *old);

/* Draws the driver's changed frame. A module that is not running is started, if that is due. */
void worker_show(struct worker *worker);

/*
 * Does one short piece of any other work that is due. Nothing is due before the first frame.
 * Returns the keys that were pressed, with bit n for key n.
 */
uint32_t worker_step(struct worker *worker);

/* Returns when worker_step() is next needed if no key moves. */
int64_t worker_due_ns(const struct worker *worker);

/* Fills in the descriptors that show keys moving, at most KEYS_MAX, and returns their number. */
size_t worker_key_fds(const struct worker *worker, struct pollfd *fds);

/* Describes how the driver's frame looks on the module. The frame number is left 0. */
void worker_describe(const struct worker *worker, struct glass *glass);

void worker_status(const struct worker *worker, struct panel_status *status);
