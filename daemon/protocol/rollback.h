/* Putting one kept screen back as it was, after a batch that failed. */
#pragma once

#include "scene/types.h"

struct rollback {
	struct scene *scene;
	const char *name;
	struct screen *saved; /* a shallow copy; NULL if there was no such screen */
	char *widgets;	      /* as commands */
};

/* Borrows name. False without memory; else call rollback_end(). */
bool rollback_begin(struct rollback *rollback, struct scene *scene, const char *name);
void rollback_end(struct rollback *rollback, bool restores);
