/*
 * The module, behind a thread of its own. Frames go in through a mailbox in which the newest
 * wins; keys, health and the glass come back. None of these calls waits for the bus, except
 * panel_start(), panel_stop() and panel_wait_for(). Nothing is sent before the first frame.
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

/*
 * If these settings differ, the thread will start the module with them, at the next frame. Frames
 * and key presses from before are dropped. False, with errno set, if memory is short.
 */
bool panel_configure(struct panel *panel, const struct hardware_settings *settings);

const struct hardware_settings *panel_settings(const struct panel *panel);

/*
 * Copies the frame, unless it is the same as the last. Returns its number, which counts up
 * from 1.
 */
uint64_t panel_show(struct panel *panel, const struct frame *frame);

/*
 * Readable after a key press; and while the glass is followed, when it or panel_awaited_until_us()
 * has changed. panel_next_key() reads it.
 */
int panel_event_fd(const struct panel *panel);
void panel_follow_glass(struct panel *panel, bool follow);

/* Take the oldest key press, and borrow its name. NULL when there is none. */
const char *panel_next_key(struct panel *panel);

/*
 * The last frame that was shown, or frame number 0 if there has been none with these settings.
 * While the module is offline, frames count as shown at once.
 */
void panel_glass(struct panel *panel, struct glass *glass);

/* How the newest frame will look, worked out without the thread. False without memory. */
bool panel_preview(const struct panel *panel, struct glass *glass);

/*
 * Until when a frame that has not been shown is worth waiting for. It is not while the module is
 * offline, while a display on a serial port is being started after a reload, or once the thread has
 * spent longer on one piece of work than a healthy bus needs.
 */
int64_t panel_awaited_until_us(struct panel *panel);

void panel_status(struct panel *panel, struct panel_status *status);

/* How long the thread has been at one piece of work; 0 while it waits for the next. */
int64_t panel_busy_us(struct panel *panel);

/* Block until this frame is on the glass. False after logging why it is not. */
bool panel_wait_for(struct panel *panel, uint64_t frame_number);
