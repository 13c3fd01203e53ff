/* Settings while they are being read: what was said, and where. */
#pragma once

#include "config/flags.h"
#include "config/values.h"

struct config_context {
	const struct flags *flags;
	const struct family *const *families; /* the first is the default; NULL ends the list */
	const struct bus_type *buses; /* indexed by enum bus_id; a row with no name ends the list */
	report_fn *report;
};

enum { GIVEN_MAX = 192 };

/* A socket or state path that stands for the default one, which is optional. */
#define AUTO_PATH "auto"

struct draft {
	struct settings settings;
	const struct board *board;
	bool lists_keys; /* so that a board adds none */

	/* Messages about pins use the terms of the file's format. */
	const char *const *pin_settings; /* by role; NULL where it has no such key */
	bool pins_are_masks;

	struct given {
		const void *field;
		struct origin origin;
		bool rejected;
	} given[GIVEN_MAX];
	size_t given_count;
	const struct config_context *context;
	struct reporter *reporter;
};

/* The defaults that do not depend on other settings. Borrows its arguments. */
void draft_init(struct draft *draft, const struct config_context *context,
		struct reporter *reporter);

/* Record where a field of the draft got its value. The origin's name is borrowed. */
struct given *draft_note(struct draft *draft, const void *field, struct origin origin);

/* Parse a value into a field of the draft, and note it; or report it, and return false. */
bool draft_set(struct draft *draft, const struct value_type *type, struct field field,
	       struct origin origin, struct word word);

/* NULL if the field has its default. */
const struct origin *draft_origin(const struct draft *draft, const void *field);

/* The line that set the field, or failing that the other one; else 0. */
unsigned draft_line(const struct draft *draft, const void *field, const void *other);

/* Whether the field's value was reported as wrong, so that nothing should be concluded from it. */
bool draft_rejected(const struct draft *draft, const void *field);

/* Whether the controller, or the board that would have implied it, was reported as wrong. */
bool draft_controller_is_unknown(const struct draft *draft);

/* Set a field that was not given a good value. */
void draft_default(const struct draft *draft, struct field field, unsigned value);

/* Choose a type of bus, and note where that was said. */
void draft_set_bus(struct draft *draft, enum bus_id bus, struct origin origin);

#define draft_error(draft, ...) report_error((draft)->reporter, __VA_ARGS__)
#define draft_warning(draft, ...) report_warning((draft)->reporter, __VA_ARGS__)
