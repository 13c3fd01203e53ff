/* A draft holds the settings while they are read, and notes which were given, and where. */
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

/* As a socket or state path, this stands for the default path, which is optional. */
#define AUTO_PATH "auto"

struct draft {
	struct settings settings;
	const struct board *board;
	bool lists_keys; /* the file lists its keys, so a board adds none */

	/* Messages about pins use the terms of the file's format. */
	const char *const *pin_settings; /* by role; NULL where the format has no such setting */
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

/* Fills in the defaults that do not depend on other settings. The draft borrows the arguments. */
void draft_init(struct draft *draft, const struct config_context *context,
		struct reporter *reporter);

/* Records where a field of the draft got its value. The origin's name is borrowed. */
struct given *draft_note(struct draft *draft, const void *field, struct origin origin);

/* Parses a value into a field, and notes its origin. Reports a bad value, and returns false. */
bool draft_set(struct draft *draft, const struct value_type *type, struct field field,
	       struct origin origin, struct word word);

/* Returns where the field was given, or NULL if it has its default. */
const struct origin *draft_origin(const struct draft *draft, const void *field);

/* Returns the line that set field, or else the line that set other, or else 0. */
unsigned draft_line(const struct draft *draft, const void *field, const void *other);

/* Returns whether the field's value was reported as wrong, so that nothing follows from it. */
bool draft_rejected(const struct draft *draft, const void *field);

/* Returns whether the controller, or the board that would imply it, was reported as wrong. */
bool draft_controller_is_unknown(const struct draft *draft);

/* Sets a field, unless it was given a good value. */
void draft_default(const struct draft *draft, struct field field, unsigned value);

/* Chooses a type of bus, and notes where the choice was made. */
void draft_set_bus(struct draft *draft, enum bus_id bus, struct origin origin);

#define draft_error(draft, ...) report_error((draft)->reporter, __VA_ARGS__)
#define draft_warning(draft, ...) report_warning((draft)->reporter, __VA_ARGS__)
