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
	/*
	 * A single strobe sends a command, or on four lines its upper half. The busy flag is never
	 * polled before it.
	 */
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

/* Each type of bus has a struct for its state, and this is its first member. */
struct bus {
	const struct bus_ops *ops;
	const struct bus_settings *settings;
	uint64_t transfers, device_calls;

	/* These members are for a bus that uses one device node. */
	int fd;			    /* -1 while it is closed */
	struct message stable_path; /* a USB serial port's link in /dev/serial, or empty */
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
	uint32_t turn_steps;   /* extra steps to change from commands to data and back */
	uint32_t command_ns;   /* what a command costs beyond a byte of data */
	int64_t levels_due_ns; /* when to retry a setting that the limit on wear held back */
	bool polls_busy, miswired;
	bool is_probing; /* --probe or --setup runs, so messages do not advise --probe */

	/* These times are on the clock that drive() uses, which need not be the system's. */
	pin_set high_pins;
	int64_t changed_ns, strobed_ns;
	int64_t ready_ns[CHIPS_MAX];
};

/* A bus that reaches single pins supplies these operations. */
struct pin_ops {
	/* Sets these pins high and the rest low, no sooner than a time. Returns when it did. */
	int64_t (*drive)(struct bus *bus, pin_set high, int64_t not_before_ns);
	/* Sends the changes that drive() has held back. */
	void (*flush)(struct bus *bus);
	/* Makes the data lines inputs, or outputs again. */
	void (*listen)(struct bus *bus, bool listening);
	/* Reads the data lines, no sooner than a time. */
	pin_set (*sample)(struct bus *bus, int64_t not_before_ns);
};

/* A bus that takes commands and data to a controller supplies these operations. */
struct transfer_ops {
	bool reads_quickly; /* polling the busy flag is quicker than waiting */
	bool is_four_bit;   /* its firmware drives the module on four lines */
	/* Sends at least the first transfer, and returns how many it sent. */
	size_t (*send)(struct bus *bus, const struct transfer *transfers, size_t count);
	int (*read_controller)(struct bus *bus);
	void (*diagnose)(struct bus *bus);
};

/* These operations manage the device, its keys and its light. Only size is required. */
struct bus_ops {
	size_t size;	       /* of the state, which starts as zeros */
	bool wakes_panel;      /* bus->fd becomes readable on input, and when unplugged */
	int64_t key_period_ns; /* if not 0, the period of polls, which need no debouncing */

	void (*open)(struct bus *bus);
	void (*close)(struct bus *bus);
	/* Takes the GPIO chips that are still needed from an old bus with the same function. */
	void (*take_chips)(struct bus *bus, struct bus *old);
	/* Applies bus->high_pins, and changes it for pins that must stay as they were found. */
	void (*reset)(struct bus *bus);
	void (*verify)(struct bus *bus);
	void (*set_levels)(struct bus *bus, struct levels levels);
	uint32_t (*read_keys)(struct bus *bus);
	int (*key_fd)(const struct bus *bus, size_t key);

	struct pin_ops pins;
	struct transfer_ops transfers;
};

/* Records an error, unless the bus already has one. */
void bus_fail(struct bus *bus, int error, const char *format, ...) PRINTF_LIKE(3, 4);

/* Converts a set of keys from the firmware's order (bit 0 is key 1) to that of the settings. */
uint32_t bus_keys_from_numbers(const struct bus *bus, unsigned numbers);

/* Changes the pins, no sooner than a time, and not before the last change has settled. */
void bus_drive(struct bus *bus, pin_set high, int64_t not_before_ns);
void bus_flush(struct bus *bus);

/* Records that opening path gave this errno. how_to_enable is the cure for a missing node. */
void device_explain(struct bus *bus, const char *path, int error, const char *how_to_enable);

/*
 * Opens the bus's device afresh, in case it was unplugged. If an open device cannot be opened
 * again, perhaps because privileges were dropped, the old descriptor stays. The descriptor of a
 * device that has gone is closed, because the kernel cannot finish removing the device until then.
 */
void device_open(struct bus *bus, const char *path, const char *how_to_enable);
void device_close(struct bus *bus);
/* If both buses name the same device, moves it from the old bus to the new, closed bus. */
void device_take_over(struct bus *bus, struct bus *old);

/* Calls ioctl() on the bus's device, and counts the call. */
int device_control(struct bus *bus, unsigned long request, uintptr_t argument);

/* These two make the strobes of the 6800 and 8080 interfaces on a bus with pin_ops. */
size_t parallel_send(struct bus *bus, const struct transfer *transfers, size_t count);
uint8_t parallel_read_status(struct bus *bus, unsigned chip, uint32_t busy_ns);
