/*
 * A driver serves one family of displays, from a frame to its bytes. The panel calls it from its
 * own thread. Errors stick in the bus, where the panel looks for them after each call.
 */
#pragma once

#include "bus/bus.h"
#include "common/clock.h"
#include "config/family.h"

/* This is the first member of each driver's own state. */
struct driver {
	const struct hardware_settings *settings;
	struct bus *bus;
	struct frame frame;
	bool running; /* it has been started, and nothing has failed since */

	/* The driver keeps these up to date. */
	int64_t repair_due_ns;
	uint64_t checks, repairs;
	bool readable;
};

struct driver_ops {
	size_t size; /* of the driver's state, which starts as zeros beyond the struct driver */
	struct capabilities (*capabilities)(const struct hardware_settings *hardware);
	/* Prepares the driver's state, and touches no hardware. */
	void (*init)(struct driver *driver);
	/* Starts the module from any state, waiting first after power-on, and shows the frame. */
	void (*start)(struct driver *driver, bool after_power_on);
	/* Takes in a changed frame. If the driver is running, it also sends what differs. */
	void (*show)(struct driver *driver);
	void (*set_levels)(struct driver *driver);
	/* Does one short step of self-repair. */
	void (*repair)(struct driver *driver);
	/*
	 * Returns the oldest key press that the display has sent, or -1. This member is NULL if
	 * keys are read through the bus.
	 */
	int (*next_press)(struct driver *driver);
	/* Fills in the cells with how the frame looks on this display. */
	void (*describe)(const struct driver *driver, struct glass *glass);
	/*
	 * Returns, for --setup, a bit for each of the family's controllers that the chip on this
	 * I2C bus may be, or 0. It may write to the chip. This member is NULL if the controllers
	 * cannot be told from other chips.
	 */
	unsigned (*identify)(struct bus *bus);
	/* Adds any letters of its own to the test pattern, and prints how to read the pattern. */
	void (*draw_test_pattern)(const struct display_settings *display, struct frame *frame,
				  FILE *out);
};

/* This lists the family of each driver. The first is the default, and NULL ends the list. */
extern const struct family *const drivers_families[];

static inline const struct driver_ops *driver_for(const struct display_settings *display)
{
	return display->family->driver;
}

static inline struct capabilities driver_capabilities(const struct hardware_settings *hardware)
{
	const struct display_settings *display = &hardware->display;
	struct capabilities capabilities = driver_for(display)->capabilities(hardware);

	capabilities.controller = family_controller_name(display);
	capabilities.cols = display->cols;
	capabilities.rows = display->rows;
	capabilities.adjustable[ADJUST_BRIGHTNESS] = hardware_has_brightness(hardware);
	capabilities.adjustable[ADJUST_OFF_BRIGHTNESS] = hardware_has_brightness(hardware);
	capabilities.adjustable[ADJUST_CONTRAST] = hardware_has_contrast(hardware);
	return capabilities;
}

/* Schedules the next round of self-repair one period after from_ns, unless self-repair is off. */
static inline void driver_await_round(struct driver *driver, int64_t from_ns)
{
	const int64_t period_ns = driver->settings->display.heal_ms * NS_PER_MS;

	driver->repair_due_ns = period_ns ? from_ns + period_ns : NEVER;
}
