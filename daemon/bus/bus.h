/*
 * A bus moves bytes to the module's controllers; the driver knows what they mean.
 *
 * Errors stick, as on a FILE: after the first, every call does nothing until bus_open() is
 * called again, so a caller can make many calls and then ask bus_problem() once.
 */
#pragma once

#include "bus/ops.h"

/* The types of bus are indexed by enum bus_id. A row with no name ends the list. */
extern const struct bus_type bus_types[];

/*
 * Touches no hardware, and borrows the settings. Returns NULL if memory is short. Release the bus
 * with bus_destroy(), which accepts NULL.
 */
struct bus *bus_create(const struct bus_settings *settings);
void bus_destroy(struct bus *bus);

/*
 * Moves to a new, unopened bus those open devices of the old bus that it needs too, because the
 * right to open them may have been dropped. The old bus can then only be destroyed.
 */
void bus_take_over(struct bus *bus, struct bus *old);

/* Forgets the last error, and opens the device as device_open() describes. */
void bus_open(struct bus *bus);

/* Sets up the adapter from any state, and ends a strobe that was left half done. */
void bus_reset(struct bus *bus, enum light light);

/* Records an error if the adapter has lost what bus_reset() set up. */
void bus_verify(struct bus *bus);

/* Returns the first error since bus_open(), with its cure, or NULL if there was none. */
const char *bus_problem(const struct bus *bus);

void bus_send(struct bus *bus, const struct transfer *transfers, size_t count);
/* Sets the backlight's pins, or the adapter's own brightness and contrast. */
void bus_set_levels(struct bus *bus, struct levels levels);

/*
 * Reads the busy flag and the address counter. If R/W is grounded, the module takes the read for a
 * command, so it is then given busy_ns to finish.
 */
uint8_t bus_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns);

/*
 * Reads the status byte of a controller with I2C of its own. Returns -1, and records no error, if
 * it cannot be read.
 */
int bus_read_controller(struct bus *bus);

/* Tells the bus that reads work, so that it may poll the busy flag in place of waiting. */
void bus_trust_reads(struct bus *bus);

/* Finds the likely reason why reads do not work, and reports it as a wiring problem. */
void bus_diagnose(struct bus *bus);

/* Returns the keys that are down, with bit n for key n. */
uint32_t bus_read_keys(struct bus *bus);

/* Returns a descriptor that becomes readable when the key moves, or -1 if there is none. */
int bus_key_fd(const struct bus *bus, size_t key);

/* Returns how often the keys must be read, or 0 if no key needs polling. */
int64_t bus_key_period_ns(const struct bus *bus);

bool bus_is_four_bit(const struct bus *bus);

/* Returns the time from the end of a byte that takes busy_ns to the end of the next byte. */
uint32_t bus_byte_cost_ns(const struct bus *bus, enum transfer_kind kind, uint32_t busy_ns);

/* Returns the extra time that it takes to change from commands to data and back. */
uint32_t bus_turn_cost_ns(const struct bus *bus, uint32_t busy_ns);
