/* Writes kept screens and glyphs as a script of protocol commands, and runs such a script. */
#pragma once

#include "protocol/call.h"

/*
 * Writes the script. If with_time is false, it leaves out what changes by itself (the time that is
 * left, and which screen is in view), so that two scripts can be compared.
 */
void script_write(const struct scene *scene, bool with_time, FILE *out);

/*
 * Adds the screens and glyphs that the scene lacks, with elapsed_ms taken off their times to live.
 * The lines are overwritten. Returns false, with the first cause in problem, if a line was refused.
 */
bool script_run(struct scene *scene, char *lines, int64_t elapsed_ms, char problem[ERROR_SIZE]);
