/* Settings while they are being read: what was said, and where. */
#pragma once

#include "config/values.h"

enum layout { LAYOUT_AUTO, LAYOUT_SPLIT, LAYOUT_LINEAR };

enum { GIVEN_MAX = 128, OSCILLATOR_MIN_KHZ = 10 };

/* A socket or state path that stands for the default one, which is optional. */
#define AUTO_PATH "auto"

struct draft {
	struct settings settings;
	const struct board *board;
	enum layout layout;
	bool lists_keys; /* so that a board adds none */

	/* Messages about pins use the terms of the file's format. */
	const char *const *pin_keys; /* by role; NULL where it has no such key */
	bool pins_are_masks;

	struct given {
		const void *field;
		struct origin origin;
		bool rejected;
	} given[GIVEN_MAX];
	size_t given_count;
	struct reporter *reporter;
};

/* The defaults that do not depend on other settings. Borrows the reporter. */
void draft_init(struct draft *draft, struct reporter *reporter);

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
