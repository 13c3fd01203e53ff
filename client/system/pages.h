/* The built-in layout of the machine's state, for a display of any size. */
#pragma once

#include "client/place.h"

/* Prepare the templates of the layout for the display's size, and return how many pages it has. */
unsigned pages_prepare(const struct server *server);
/* Within a batch: put the rows of one page, from 0. */
void pages_put(const struct place *place, struct server *server, unsigned page);
