/* begin and commit: commands are held, then applied between two frames. */
#pragma once

#include "protocol/call.h"

/* Hold a line, or if it is commit apply them all. */
enum outcome batch_take(struct session *session, char *line);

/* Harmless outside a batch. */
void batch_discard(struct session *session);
