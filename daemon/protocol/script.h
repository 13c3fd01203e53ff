/* Kept screens and glyphs as the commands that would make them again. */
#pragma once

#include "protocol/call.h"

/* Without time, the text does not change as time passes or screens take turns. */
void script_write(const struct scene *scene, bool with_time, FILE *out);

/*
 * Add the screens and glyphs that the scene lacks, less the time that has passed. The lines are
 * overwritten. False, with the first cause in problem, if any was refused.
 */
bool script_run(struct scene *scene, char *lines, int64_t elapsed_ms, char problem[ERROR_SIZE]);
