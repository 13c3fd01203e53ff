/*
 * What port expanders share. Their pins change once for each state that is clocked in, so a whole
 * update is gathered into one stream of states, and a wait is the same state repeated.
 */
#pragma once

#include "bus/ops.h"

/* Bit n is the expander's pin n, with port B at 8-15. */
typedef uint16_t port_bits;

/* With two bytes of header, a stream still fits one SPI message. */
enum { STREAM_MAX = 4092 };

struct expander {
	struct bus bus;
	/* Sends a stream of states, each of state_size bytes. */
	void (*emit)(struct expander *expander, const uint8_t *states, size_t size);
	size_t state_size;
	unsigned first_bit; /* the pin at bit 0 of a state: 8 if only port B is streamed */
	port_bits always_high;

	/* The wire's clock gains a step for each state, and real time while the wire is idle. */
	int64_t clock_ns, idle_since_ns;
	size_t stream_size;
	uint8_t stream[STREAM_MAX];
};

struct expander *expander_of(struct bus *bus);

port_bits expander_bits(const struct bus *bus, pin_set pins);
pin_set expander_pins(const struct bus *bus, port_bits bits);
port_bits expander_key_bits(const struct bus *bus);
uint32_t expander_keys_down(const struct bus *bus, port_bits bits);

/* Keeps the module's pins as they were found, except for the strobes and the lights. */
void expander_adopt(struct bus *bus, port_bits found);

/* These are the drive() and flush() of struct pin_ops for an expander. */
int64_t expander_drive(struct bus *bus, pin_set high, int64_t not_before_ns);
void expander_flush(struct bus *bus);
