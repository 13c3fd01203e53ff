/*
 * Kept screens and glyphs as the text of a state file: the commands that would make them again,
 * between a heading and a checksum. docs/state-file.md describes the format.
 */
#pragma once

#include "protocol/call.h"

/* NULL without memory. The caller frees it. */
char *state_encode(const struct scene *scene, int64_t wall_ms, size_t *size);
/* A hash that changes with what would be saved, but not as time passes. 0 without memory. */
uint64_t state_fingerprint(const struct scene *scene);

/* One screen's widgets alone, with no heading. The screen must be empty when they are decoded. */
char *state_encode_widgets(const struct screen *screen);
void state_decode_widgets(struct scene *scene, char *text);

/*
 * Add the screens and glyphs that the scene lacks, less the time that has passed. The text is
 * terminated, and is overwritten. False, with the first cause in problem, if any of it could not be
 * taken.
 */
bool state_decode(struct scene *scene, char *text, size_t size, int64_t wall_ms,
		  char problem[ERROR_SIZE]);
/* Whether the text says that it was written for a display of the scene's size. */
bool state_is_for_size(const char *text, const struct scene *scene);
