/*
 * Kept screens and glyphs as the text of a state file: the commands that would make them again,
 * between a heading and a checksum. docs/state-file.md describes the format.
 */
#pragma once

#include "protocol/call.h"

/* NULL without memory. The caller frees it. */
char *state_encode(const struct scene *scene, int64_t wall_ms, size_t *size);

/*
 * Add what the text holds to the scene, less the time that has passed. The text is terminated,
 * and is overwritten. False, with the first cause in problem, if any of it could not be taken.
 */
bool state_decode(struct scene *scene, char *text, size_t size, int64_t wall_ms,
		  char problem[ERROR_SIZE]);
