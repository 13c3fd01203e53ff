/* A serial port: raw, 8N1, with no flow control. On the virtual bus these calls do nothing. */
#pragma once

#include "bus/ops.h"
#include "common/clock.h"

/* No supported display takes longer than this to answer. */
#define SERIAL_REPLY_NS (250 * NS_PER_MS)
/* This is longer than any gap within a reply. A USB adapter may hold bytes back for 16 ms. */
#define SERIAL_QUIET_NS (30 * NS_PER_MS)

void serial_port_open(struct bus *bus);

/*
 * Waits until the last write has left the port and its pause is over, then writes. So nothing
 * queues up in the kernel, and on a slow line the newest frame still wins.
 */
void serial_port_write(struct bus *bus, const uint8_t *bytes, size_t count, int64_t pause_ns);

/* Returns the number of bytes, which is 0 if none has come by the deadline. */
size_t serial_port_read(struct bus *bus, uint8_t *bytes, size_t room, int64_t deadline_ns);

/*
 * Reads like serial_port_read(), but goes on until the line has been quiet for a moment, so that a
 * reply can be told from the start of something longer. It stops early only if the buffer is full.
 */
size_t serial_port_read_burst(struct bus *bus, uint8_t *bytes, size_t room, int64_t deadline_ns);

/* Returns the time at which the reply to the last write is overdue. */
int64_t serial_port_reply_deadline_ns(const struct bus *bus);

/* Logs that input was dropped. The log keeps only the first of many such lines. */
void serial_port_report_noise(const struct bus *bus);
