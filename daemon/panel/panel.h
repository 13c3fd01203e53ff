/*
 * The module, behind a thread of its own. Frames go in through a mailbox in which the newest
 * wins; keys, health and the glass come back. None of these calls waits for the bus, except
 * panel_start() and panel_stop().
 */
#pragma once

#include "base/frame.h"
#include "config/hardware.h"

#include <stdio.h>

struct panel;

struct panel_status {
	bool online;
	bool readable;	   /* the module answers reads */
	bool miswired;	   /* it is known to be on other pins than the configured ones */
	char problem[512]; /* why it is not online, and what to try */
	uint64_t frames, transfers, device_calls, bus_errors, repairs, checks;
};

/*
 * Make a first attempt to open the device, so that the caller may then drop its privileges, and
 * start the thread. A missing device is logged and retried. Copies settings. Returns NULL, with
 * errno set, only for lack of memory, threads or descriptors. Release with panel_stop().
 */
struct panel *panel_start(const struct hardware_settings *settings);

/* Give the last frame a short while to land, then end the thread. Prompt even if the bus hangs. */
void panel_stop(struct panel *panel);

/* Copies the frame. Returns its serial number, which counts up from 1. */
uint64_t panel_show(struct panel *panel, const struct frame *frame);

/*
 * An eventfd that becomes readable when a key waits, and, while the glass is followed, when a
 * frame has landed. The caller reads it empty.
 */
int panel_event_fd(const struct panel *panel);
void panel_follow_glass(struct panel *panel, bool follow);

/* Take the oldest key press. False when there is none. */
bool panel_next_key(struct panel *panel, char name[NAME_SIZE]);

/* The last frame that landed. While the module is offline, frames count as landing at once. */
void panel_glass(struct panel *panel, struct glass *glass);

void panel_status(struct panel *panel, struct panel_status *status);

/* How long the thread has been at one piece of work; 0 while it waits for the next. */
int64_t panel_busy_us(struct panel *panel);

/* For --probe: list GPIO chips and backpack addresses. False if the configured bus is unusable. */
bool panel_probe(const struct hardware_settings *settings, FILE *out);

/* For --test-pattern: draw the picture, and tell a person how to read it. */
void panel_test_pattern(const struct hardware_settings *settings, struct frame *frame, FILE *out);
