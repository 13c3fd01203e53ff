/* The text of a state file: a heading, a script and a checksum. docs/state-file.md describes it. */
#pragma once

#include "protocol/script.h"

/* NULL without memory. The caller frees it. */
char *state_encode(const struct scene *scene, int64_t wall_ms, size_t *size);
/* A hash that changes with what would be saved, but not as time passes. 0 without memory. */
uint64_t state_fingerprint(const struct scene *scene);
/* Check the text, which is terminated, and give it to script_run(). */
bool state_decode(struct scene *scene, char *text, size_t size, int64_t wall_ms,
		  char problem[ERROR_SIZE]);
