/*
 * Remembers how far everything on a screen has scrolled: its long texts, the rows of its frames,
 * and its own rows if it is taller than the display.
 *
 * Each screen has a clock that runs only while the screen is in view, so nothing scrolls unseen.
 * Whether a text starts again is decided when it is about to be shown, by comparing it with the
 * text that was last shown under the same id. Commands that came in between, such as emptying or
 * deleting the widget, therefore do not matter.
 */
#pragma once

#include "scene/types.h"

/*
 * Stops the clock of the screen that leaves the view, and starts the other's. Either may be NULL.
 */
void progress_switch(struct screen *leaving, struct screen *coming);

/* Sets the started_us of everything that scrolls on the screen in view. Call it before drawing. */
void progress_update(struct scene *scene);

/* Makes everything on the screen scroll from its start again. */
void progress_restart(struct screen *screen);

/*
 * Some clients redraw by destroying a screen and creating it again. These two carry its progress
 * over, if the new screen has the same owner and id and is created before the next update.
 */
void progress_save(struct screen *destroyed);
void progress_restore(struct screen *created);
/* Frees the progress that progress_save() has kept. */
void progress_forget(struct scene *scene);
