/*
 * What the types of bus share, and what each must supply. A bus has up to three uses, each with an
 * interface of its own: single pins (struct pin_ops), transfers to a controller (struct
 * transfer_ops), and a stream of bytes (serial_port.h). Transfers are often built on one of the
 * other two.
 */
#pragma once

#include "common/frame.h"
#include "common/message.h"
#include "config/hardware.h"

enum transfer_kind {
	TRANSFER_COMMAND,
	TRANSFER_DATA,
	/* One strobe of a command, which on four lines is its upper half. Never polls busy. */
	TRANSFER_STROBE,
};

struct transfer {
	uint8_t kind;  /* an enum transfer_kind */
	uint8_t chips; /* bit n: controller n takes it */
	uint8_t value;
	uint32_t busy_ns; /* how long the controller may then be busy */
};

static inline bool transfer_is_data(const struct transfer *transfer)
{
	return transfer->kind == TRANSFER_DATA;
}

enum { CHIPS_MAX = 2, PROBLEM_SIZE = 512 };

/* The first member of each kind of bus's own state. */
struct bus {
	const struct bus_ops *ops;
	const struct bus_settings *settings;
	uint64_t transfers, device_calls;

	/* For a bus on one device node. */
	int fd;			    /* -1 while it is closed */
	struct message stable_path; /* of a USB serial port, whatever number it gets; or empty */
	uint32_t clock_hz;
	struct {
		unsigned long functions; /* I2C_FUNC_ bits */
		bool is_to_controller;	 /* the chip is a display's controller, and no adapter */
		size_t write_max;	 /* the longest write that the adapter is thought to take */
	} i2c;
	int error; /* an errno value, or 0 */
	char problem[PROBLEM_SIZE];

	uint32_t step_ns;      /* the least time from one change of the pins to the next */
	uint32_t byte_steps;   /* steps from a byte's first change to the one that completes it */
	uint32_t turn_steps;   /* that going from commands to data and back adds */
	uint32_t command_ns;   /* what a command costs beyond a byte of data */
	int64_t levels_due_ns; /* when to retry a setting that the limit on wear held back */
	bool polls_busy, miswired;
	bool is_probing; /* so a message must not send the user to --probe */

	/* Times are on the clock of drive(). */
	pin_set high_pins;
	int64_t changed_ns, strobed_ns;
	int64_t ready_ns[CHIPS_MAX];
};

/* For a bus that reaches single pins. */
struct pin_ops {
	/* Set them no sooner than a time, and return when that was. */
	int64_t (*drive)(struct bus *bus, pin_set high, int64_t not_before_ns);
	/* Carry out what drive() has held back. */
	void (*flush)(struct bus *bus);
	/* Make the data lines inputs, or outputs again. */
	void (*listen)(struct bus *bus, bool listening);
	/* Read the data lines, no sooner than a time. */
	pin_set (*sample)(struct bus *bus, int64_t not_before_ns);
};

/* For a bus that takes commands and data to a controller. */
struct transfer_ops {
	bool reads_quickly; /* enough for polling the busy flag to pay */
	bool is_four_bit;   /* its firmware drives the module on four lines */
	/* Send the first of the transfers, or more, and return how many that were. */
	size_t (*send)(struct bus *bus, const struct transfer *transfers, size_t count);
	int (*read_controller)(struct bus *bus);
	void (*diagnose)(struct bus *bus);
};

/* The life of the device, its keys and its light. Only size is required. */
struct bus_ops {
	size_t size;	       /* of the state, which starts as zeros */
	bool wakes_panel;      /* its descriptor tells of input, and of being unplugged */
	int64_t key_period_ns; /* if not 0, keys are polled this seldom, and not debounced */

	void (*open)(struct bus *bus);
	void (*close)(struct bus *bus);
	/* Take the GPIO chips that are still wanted from a bus that has this same function. */
	void (*take_chips)(struct bus *bus, struct bus *old);
	/* Apply bus->levels, changing it where pins must keep the level that they were found at. */
	void (*reset)(struct bus *bus);
	void (*verify)(struct bus *bus);
	void (*set_levels)(struct bus *bus, struct levels levels);
	uint32_t (*read_keys)(struct bus *bus);
	int (*key_fd)(const struct bus *bus, size_t key);

	struct pin_ops pins;
	struct transfer_ops transfers;
};

/* Record an error, unless there is one already. */
void bus_fail(struct bus *bus, int error, const char *format, ...) PRINTF_LIKE(3, 4);

/* From keys by their numbers, with bit 0 for key 1, to keys in the order of the settings. */
uint32_t bus_keys_from_numbers(const struct bus *bus, unsigned numbers);

/* Change the pins, no sooner than a time, nor before the last change has settled. */
void bus_drive(struct bus *bus, pin_set high, int64_t not_before_ns);
void bus_flush(struct bus *bus);

/* Fail the bus because path gave this errno on opening. how_to_enable is for a missing node. */
void device_explain(struct bus *bus, const char *path, int error, const char *how_to_enable);

/*
 * Open the bus's device at this path afresh, in case it was unplugged. If it is open already and
 * cannot be opened again, perhaps because privileges were dropped, the old descriptor stays. But
 * not if the device has gone: the kernel cannot finish removing it while a descriptor is open.
 */
void device_open(struct bus *bus, const char *path, const char *how_to_enable);
void device_close(struct bus *bus);
/* If both buses are set to the same device, move it from the old one to the new, closed one. */
void device_take_over(struct bus *bus, struct bus *old);

/* A counted ioctl(). */
int device_control(struct bus *bus, unsigned long request, uintptr_t argument);

size_t parallel_send(struct bus *bus, const struct transfer *transfers, size_t count);
uint8_t parallel_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns);
