/*
 * The module, behind a thread of its own. Frames go in through a mailbox in which the newest
 * wins; keys, health and the glass come back. None of these calls waits for the bus, except
 * panel_start() and panel_stop().
 */
#pragma once

#include "panel/worker.h"

struct panel;

/*
 * Make a first attempt to open the device, so that the caller may then drop its privileges, and
 * start the thread. A missing device is logged and retried. Copies settings. Returns NULL, with
 * errno set, only for lack of memory, threads or descriptors. Release with panel_stop().
 */
struct panel *panel_start(const struct hardware_settings *settings);

/* Show the last frame and end the thread. It returns within a second even if the bus hangs. */
void panel_stop(struct panel *panel);

const struct hardware_settings *panel_settings(const struct panel *panel);

/*
 * Copies the frame, unless it is the same as the last. Returns its serial number, which counts up
 * from 1.
 */
uint64_t panel_show(struct panel *panel, const struct frame *frame);

/* Readable after a key press, or a frame while it is followed. panel_next_key() reads it. */
int panel_event_fd(const struct panel *panel);
void panel_follow_glass(struct panel *panel, bool follow);

/* Take the oldest key press, and borrow its name. NULL when there is none. */
const char *panel_next_key(struct panel *panel);

/* The last frame that was shown. While the module is offline, frames count as shown at once. */
void panel_glass(struct panel *panel, struct glass *glass);

void panel_status(struct panel *panel, struct panel_status *status);

/* How long the thread has been at one piece of work; 0 while it waits for the next. */
int64_t panel_busy_us(struct panel *panel);

/* Block until this frame is on the glass. False after logging why it is not. */
bool panel_wait_for(struct panel *panel, uint64_t serial);
