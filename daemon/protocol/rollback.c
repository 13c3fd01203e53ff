#include "protocol/rollback.h"

#include "common/file.h"
#include "protocol/script.h"
#include "scene/kept.h"
#include "scene/rotation.h"
#include "scene/screen.h"
#include "scene/widget.h"

bool rollback_begin(struct rollback *rollback, struct scene *scene, const char *name)
{
	const struct screen *screen = screen_find(&scene->kept, name);
	size_t size;

	*rollback = (struct rollback){ .scene = scene, .name = name };
	if (!screen)
		return true;
	rollback->saved = malloc(sizeof(*screen));

	FILE *out = rollback->saved ? open_memstream(&rollback->widgets, &size) : NULL;

	if (out) {
		*rollback->saved = *screen;
		script_write_widgets(screen, out);
	}
	if (out && file_close(out))
		return true;
	rollback_end(rollback, false);
	return false;
}

/* In place, so that the screen stays in view and keeps its turn. */
static void restore(const struct rollback *rollback, struct screen *screen)
{
	struct screen *saved = rollback->saved;
	char problem[ERROR_SIZE];

	widget_destroy_all(&screen->widgets);
	if (!script_run(rollback->scene, rollback->widgets, 0, problem))
		log_error("cannot put a kept screen back as it was: %s", problem);
	rotation_set_priority(screen, saved->priority);
	saved->entry = screen->entry;
	saved->link = screen->link;
	saved->widgets = screen->widgets;
	saved->widget_index = screen->widget_index;
	saved->progress = screen->progress;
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
