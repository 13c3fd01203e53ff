#pragma once

#include "sight.h"

#include <stdio.h>

/* Draw the module. The text goes along as the picture's description. */
void svg_write(const struct sight *sight, FILE *out);
