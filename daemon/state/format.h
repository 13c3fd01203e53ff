/* The text of a state file: a heading, a script and a checksum. docs/state-file.md describes it. */
#pragma once

#include "protocol/script.h"

/* Returns the text, which the caller frees, or NULL if memory is short. */
char *state_encode(const struct scene *scene, int64_t wall_ms, size_t *size);
/* Returns a hash of what would be saved, leaving out the times, or 0 if memory is short. */
uint64_t state_fingerprint(const struct scene *scene);
/*
 * Checks the heading and checksum, and runs the script. The text must end with a NUL, and is
 * overwritten. Returns false, with the cause in problem, unless all of it was loaded.
 */
bool state_decode(struct scene *scene, char *text, size_t size, int64_t wall_ms,
		  char problem[ERROR_SIZE]);
