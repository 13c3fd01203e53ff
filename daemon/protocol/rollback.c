#include "protocol/rollback.h"

#include "protocol/state.h"
#include "scene/kept.h"

#include <stdlib.h>

bool rollback_begin(struct rollback *rollback, struct scene *scene, const char *name)
{
	const struct screen *screen = screen_find(&scene->kept, name);

	*rollback = (struct rollback){ .scene = scene, .name = name };
	if (!screen)
		return true;
	rollback->saved = malloc(sizeof(*screen));
	rollback->widgets = state_encode_widgets(screen);
	if (!rollback->saved || !rollback->widgets) {
		rollback_end(rollback, false);
		return false;
	}
	*rollback->saved = *screen;
	return true;
}

/* In place, so that the screen stays in view and keeps its turn. */
static void restore(const struct rollback *rollback, struct screen *screen)
{
	struct screen *saved = rollback->saved;

	widget_destroy_all(&screen->widgets);
	state_decode_widgets(rollback->scene, rollback->widgets);
	screen_set_priority(screen, saved->priority);
	saved->entry = screen->entry;
	saved->link = screen->link;
	saved->widgets = screen->widgets;
	saved->widget_index = screen->widget_index;
	*screen = *saved;
	rollback->scene->next_expiry_us = rollback->scene->now_us;
}

void rollback_end(struct rollback *rollback, bool restores)
{
	struct screen *screen = screen_find(&rollback->scene->kept, rollback->name);

	if (restores && !rollback->saved && screen)
		screen_destroy(screen);
	if (restores && rollback->saved && !kept_open(rollback->scene, rollback->name, &screen))
		restore(rollback, screen);
	free(rollback->saved);
	free(rollback->widgets);
}
