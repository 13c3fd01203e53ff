/* One module on its bus: starting it, and drawing frames on it. Errors stick in the bus. */
#pragma once

#include "panel/painter.h"
#include "panel/sequences.h"

struct chip {
	struct shadow shadow;
	maybe_byte control, mode; /* the last Display Control and OLED Mode instructions */
};

struct module {
	const struct hardware_settings *settings;
	struct bus *bus;
	struct profile profile;
	struct interface interface;
	bool was_started, readable;
	bool ignores_counter; /* it has misled self-repair */
	bool hides_cursor;    /* while self-repair moves the counter about */
	uint64_t spent_ns;    /* the cost of all that was sent */

	struct frame frame;
	struct painter painter;
	struct chip chips[CONTROLLERS_MAX];
	struct plan plan;
};

/* For zeroed memory. Borrows settings. False if out of memory. Release with module_finish(). */
bool module_init(struct module *module, const struct hardware_settings *settings);
void module_finish(struct module *module);

/* Prepare module->frame for drawing. Call after each change to it. */
void module_paint(struct module *module);

/*
 * Start the adapter and the controllers from any state, on an open bus, and draw. If the power
 * may just have come on, wait for them first.
 */
void module_start(struct module *module, bool after_power_on);

/* Send what is planned, and whatever else differs from the frame. */
void module_draw(struct module *module);

/* Self-repair plans between these two, so that no cursor is seen to follow the counter about. */
void module_hide_cursor(struct module *module);
void module_finish_repair(struct module *module);

/* Address what is planned next to all controllers. */
void module_address_all(struct module *module);

/* Plan the instructions for power, mode and cursor that differ from those last sent. */
void module_plan_switches(struct module *module, unsigned chip);

/* Whether the controllers' counters read as they should: false after lost step or power. */
bool module_in_step(struct module *module);
