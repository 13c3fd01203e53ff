/*
 * How far the moving things on a screen have been shown: its long texts, the rows of its
 * frames, and its own rows if it is taller than the display.
 *
 * Each screen has a clock that runs only while it is in view, so nothing moves unseen. Whether a
 * text starts again is decided when it is about to be shown, by comparing it with what was last
 * shown under the same id. Whatever commands came in between, such as emptying or deleting the
 * widget, therefore do not matter.
 */
#pragma once

#include "scene/types.h"

/* Stop the clock of the screen that leaves the view, and start the other's. Either may be NULL. */
void progress_switch(struct screen *leaving, struct screen *coming);

/* The screen in view is about to be shown: set the started_us of all that moves on it. */
void progress_update(struct scene *scene);

/* Start all of its scrolling again. */
void progress_restart(struct screen *screen);

/* A screen that is destroyed and made again before the next update goes on where it was. */
void progress_save(struct screen *destroyed);
void progress_restore(struct screen *created);
/* Free what has been set aside. */
void progress_forget(struct scene *scene);
