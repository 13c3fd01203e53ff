/* Lines of text on a kept screen, a label for each row. */
#pragma once

#include "client/lines.h"
#include "client/place.h"

/* The value of --align. */
const char *labels_alignment(const struct args *args);

/* Break lines at words, into at most this many. One that needs more keeps the rest, and scrolls. */
void labels_wrap(struct lines *lines, const struct server *server, unsigned width, size_t most);

/* Within a batch: put one label on this row of the place. */
void labels_put(struct place place, struct server *server, unsigned row, const char *align,
		const char *text);

/* Show the lines in one batch. Wrapping changes them, and may make them overflow. */
enum exit_code labels_send(struct place place, struct server *server, struct lines *lines,
			   const char *align, bool wraps);

/* Show the operands, or else standard input. */
void labels_show(const struct args *args, struct place place, bool wraps);
