/* Lines of text on a kept screen, as a label for each row or as one text that wraps. */
#pragma once

#include "client/lines.h"
#include "client/place.h"

/* The value of --align. */
const char *labels_alignment(const struct args *args);

/* Within a batch: put one label on this row of the place. */
void labels_put(struct place place, struct server *server, unsigned row, const char *align,
		const char *text);

/* Within a batch: fill the place with these lines. */
void labels_put_all(const struct place *place, struct server *server, const struct lines *lines,
		    const char *align, bool wraps);

/* Show the lines in one batch. It gives the place its height, and drops blank lines at the end. */
enum exit_code labels_send(struct place *place, struct server *server, struct lines *lines,
			   const char *align, bool wraps);

/* Show the operands, or else standard input. */
void labels_show(const struct args *args, struct place place, bool wraps);
