/*
 * A bus moves bytes to the module's controllers; the driver knows what they mean.
 *
 * Errors stick, as on a FILE: after the first, every call does nothing until bus_open() is
 * called again, so a caller can make many calls and then ask bus_problem() once.
 */
#pragma once

#include "bus/ops.h"

/* Indexed by enum bus_id. A row with no name ends the list. */
extern const struct bus_type bus_types[];

/* Touches no hardware. Borrows settings. NULL if out of memory. Release with bus_destroy(). */
struct bus *bus_create(const struct bus_settings *settings);
void bus_destroy(struct bus *bus);

/*
 * Before a new bus is opened, give it those of the old one's open devices that it would open too,
 * because the right to open them may have been dropped. The old bus can then only be destroyed.
 */
void bus_take_over(struct bus *bus, struct bus *old);

/* Forget the last error and open the device. What was open is kept if it cannot be had again. */
void bus_open(struct bus *bus);

/* Set up the adapter and end a strobe that was left half done, whatever state they are in. */
void bus_reset(struct bus *bus, enum light light);

/* Fail if the adapter has lost what bus_reset() set up. */
void bus_verify(struct bus *bus);

/* The first error since bus_open(), with what to try; NULL if there was none. */
const char *bus_problem(const struct bus *bus);

void bus_send(struct bus *bus, const struct transfer *transfers, size_t count);
/* Set the light's pins, or the adapter's own brightness and contrast. */
void bus_set_levels(struct bus *bus, struct levels levels);

/* The busy flag and address counter. If R/W is grounded, this is a command that takes busy_ns. */
uint8_t bus_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns);

/* The status byte of a controller on its own I2C. -1, which is no error, if it cannot be read. */
int bus_read_controller(struct bus *bus);

/* Reads have proved to work, so poll the busy flag where that is quicker than waiting. */
void bus_trust_reads(struct bus *bus);

/* Reads do not work: find the likely cause, and report it as a wiring problem. */
void bus_diagnose(struct bus *bus);

/* Bit n: key n is down. */
uint32_t bus_read_keys(struct bus *bus);

/* A descriptor that becomes readable when the key moves; -1 if it has none. */
int bus_key_fd(const struct bus *bus, size_t key);

/* How often the keys must be read; 0 if none needs polling. */
int64_t bus_key_period_ns(const struct bus *bus);

bool bus_is_four_bit(const struct bus *bus);

/* The time from the end of one byte to the end of the next, if the first takes busy_ns. */
uint32_t bus_byte_cost_ns(const struct bus *bus, enum transfer_kind kind, uint32_t busy_ns);

/* The time that going from commands to data and back adds. */
uint32_t bus_turn_cost_ns(const struct bus *bus, uint32_t busy_ns);
