#pragma once

#include "client/snapshot.h"

/* Draw the module. The text goes along as the picture's description. */
void svg_write(const struct snapshot *snapshot, FILE *out);
