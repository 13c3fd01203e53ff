/* Lines of text on a kept screen, a label for each row. */
#pragma once

#include "client/place.h"

/* Show the operands, or else standard input. */
void labels_show(const struct args *args, struct place place);
