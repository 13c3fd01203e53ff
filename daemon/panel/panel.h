/*
 * The module, behind a thread of its own. Frames go in through a mailbox in which the newest
 * wins; keys, health and the glass come back. None of these calls waits for the bus, except
 * panel_start(), panel_stop() and panel_wait_for(). Nothing is sent before the first frame.
 */
#pragma once

#include "panel/worker.h"

struct panel;

/*
 * Makes a first attempt to open the device, so that the caller may then drop its privileges, and
 * starts the thread. A missing device is logged and retried. The settings are copied. Returns NULL,
 * with errno set, only for lack of memory, threads or descriptors. Release it with panel_stop().
 */
struct panel *panel_start(const struct hardware_settings *settings);

/*
 * Shows the last frame and ends the thread. Even if the bus hangs, it returns within a second, plus
 * the time of 100 pauses on a bus that has them.
 */
void panel_stop(struct panel *panel);

/*
 * If the settings have changed, the thread starts the module with them at the next frame. Earlier
 * frames and key presses are dropped. Returns false, with errno set, if memory is short.
 */
bool panel_configure(struct panel *panel, const struct hardware_settings *settings);

const struct hardware_settings *panel_settings(const struct panel *panel);

/*
 * Hands a copy of the frame to the thread, unless it is the same as the last. Returns the frame's
 * number, which counts up from 1.
 */
uint64_t panel_show(struct panel *panel, const struct frame *frame);

/*
 * Returns a descriptor that is readable after a key press. While the glass is followed, it is also
 * readable when the glass or panel_awaited_until_us() has changed. panel_next_key() drains it.
 */
int panel_event_fd(const struct panel *panel);
void panel_follow_glass(struct panel *panel, bool follow);

/* Takes the oldest key press, and returns the key's borrowed name, or NULL if there is none. */
const char *panel_next_key(struct panel *panel);

/*
 * Copies out the last frame that was shown. Its number is 0 if none has been shown with these
 * settings. While the module is offline, frames count as shown at once.
 */
void panel_glass(struct panel *panel, struct glass *glass);

/* Works out on the calling thread how the newest frame will look. Fails if memory is short. */
bool panel_preview(const struct panel *panel, struct glass *glass);

/*
 * Returns the time until which a frame that has not been shown is worth waiting for. That time has
 * passed while the module is offline, while a display on a serial port is being started after a
 * reload, and once the thread has spent longer on one piece of work than a healthy bus needs.
 */
int64_t panel_awaited_until_us(struct panel *panel);

void panel_status(struct panel *panel, struct panel_status *status);

/* Returns how long the thread has been at one piece of work, or 0 while it waits for work. */
int64_t panel_busy_us(struct panel *panel);

/* Blocks until this frame is on the glass. Returns false, after logging why, if it is not. */
bool panel_wait_for(struct panel *panel, uint64_t frame_number);
