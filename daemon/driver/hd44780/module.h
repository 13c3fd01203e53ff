/* Starts one module on its bus, and draws frames on it. Errors are recorded in the bus. */
#pragma once

#include "driver/driver.h"
#include "driver/hd44780/controllers.h"
#include "driver/hd44780/encoder.h"

struct chip {
	struct shadow shadow;
	maybe_byte control, mode; /* the last Display Control and OLED Mode instructions */
};

struct module {
	struct driver driver;
	struct module_options options;
	struct levels levels; /* as last sent */
	uint8_t function;     /* the whole Function Set instruction */
	bool was_started;
	bool ignores_counter;		       /* the address counter has read wrong too often */
	bool counter_was_off_zero, lost_power; /* see module_check_power() */
	bool hides_cursor;		       /* while self-repair moves the address counter */
	uint64_t spent_ns;		       /* the cost of all that was sent */

	struct encoder encoder;
	struct chip chips[CONTROLLERS_MAX];
	struct plan plan;
};

void module_init(struct module *module, struct module_options options);

/*
 * Starts the adapter and the controllers from any state, on an open bus, and draws the frame. If
 * the power may just have come on, it first waits for them to be ready.
 */
void module_start(struct module *module, bool after_power_on);

/* Sends the frame's contrast and brightness, if the controller has them and they have changed. */
void module_set_levels(struct module *module);

/* Plans whatever set-up the controller needs beyond the HD44780's instructions. */
void module_plan_setup(struct module *module, bool is_start);

/* Sends what is planned, and whatever else differs from the frame. */
void module_draw(struct module *module);

/* Self-repair plans between these two calls, so that the cursor is not seen to jump. */
void module_hide_cursor(struct module *module);
void module_finish_repair(struct module *module);

/* Addresses the transfers that are planned next to all controllers. */
void module_address_all(struct module *module);

/* Plans the instructions for power, mode and cursor that differ from those last sent. */
void module_plan_switches(struct module *module, unsigned chip);

/*
 * Sets lost_power if the address counter was not 0 after the last drawing, and is 0 now. This is
 * for a US2066 on I2C, which must be started again to get its ROM back after a power cycle.
 */
void module_check_power(struct module *module);

/*
 * Returns false if an address counter reads wrong, as it does after a loss of synchronisation or
 * power. It may send an address, to have a value to read back.
 */
bool module_probe_sync(struct module *module);

extern const struct driver_ops hd44780_driver;

struct module_options options_from(const struct display_settings *display);
