/* A list of transfers being built, and what we know of the controller that will take it. */
#pragma once

#include "bus/bus.h"
#include "driver/hd44780/layout.h"

/* A byte of memory, or NO_BYTE: unknown in a shadow, and "any value" in what is wanted. */
typedef int16_t maybe_byte;

enum { NO_BYTE = -1 };

/* Two controllers, each with its text and its glyphs written in two passes, need fewer. */
enum { PLAN_MAX = 1280 };

/* How long a controller may be busy. */
struct timing {
	uint32_t command_ns, data_ns;
	uint32_t clear_ns; /* also Home */
};

/* The time that each operation takes on this bus. */
struct costs {
	uint32_t command_ns, data_ns, clear_ns;
	uint32_t turn_ns; /* added for each run of data */
};

struct counter {
	bool known;
	enum ram_id ram;
	unsigned index;
};

struct shadow {
	maybe_byte rams[RAM_COUNT][RAM_MAX];
	struct counter counter;
	unsigned shift;
	bool has_shifted; /* since its owner last cleared this */
};

struct plan {
	struct layout layout;
	struct timing timing;
	struct costs costs;
	/* Self-repair must undo a shift later, so shift only for text that really slides. */
	bool shifts_only_to_slide;

	uint8_t chips; /* bit n: controller n takes what is added next */
	size_t count;
	struct transfer transfers[PLAN_MAX];
};

void plan_fill_bytes(maybe_byte *bytes, size_t count, maybe_byte value);

/* Mark all of a controller's memory as unknown, and its display as not shifted. */
void shadow_forget(struct shadow *shadow);

/* Take note of a Home, and of a Clear. */
void shadow_home(struct shadow *shadow, const struct layout *layout);
void shadow_clear(struct shadow *shadow, const struct layout *layout);

void plan_add(struct plan *plan, enum transfer_kind kind, unsigned value, uint32_t busy_ns);
void plan_command(struct plan *plan, unsigned instruction);

/* These keep the shadow up to date. plan_seek() adds nothing if the counter is there already. */
void plan_seek(struct plan *plan, struct shadow *shadow, enum ram_id ram, unsigned index);
void plan_write(struct plan *plan, struct shadow *shadow, uint8_t byte);
