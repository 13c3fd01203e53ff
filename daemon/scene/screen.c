/* Creates and destroys screens, and the drafts through which a batch changes a kept screen. */
#include "scene/screen.h"

#include "scene/key_claims.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/widget.h"

/* The daemon's own screen shows how many screens the other owners have. */
static void count_screen(const struct client *owner, bool added)
{
	struct scene *scene = owner->scene;

	if (owner == &scene->server)
		return;
	scene->screen_count = added ? scene->screen_count + 1 : scene->screen_count - 1;
	screen_touch(scene->server_screen);
}

static void enter_scene(struct screen *screen)
{
	rotation_add(screen);
	progress_restore(screen);
	count_screen(screen->owner, true);
	screen_touch(screen);
}

static void leave_scene(struct screen *screen)
{
	screen_touch(screen);
	rotation_remove(screen);
	progress_save(screen);
	count_screen(screen->owner, false);
}

static void free_screen(struct screen *screen)
{
	widget_destroy_all(&screen->widgets);
	key_claims_release_all(&screen->keys);
	account_free(screen);
}

enum refusal screen_create(struct client *owner, const char *id, struct screen **created)
{
	if (owner->screens.count == SCREENS_MAX)
		return REFUSED_SCREENS;

	struct screen *screen = ACCOUNT_NEW_NAMED(&owner->account, struct screen, id, id);

	if (!screen)
		return REFUSED_MEMORY;
	screen->owner = owner;
	screen->priority = PRIORITY_INFO;
	screen->timeout_us = screen->expires_us = screen->ttl_us = NEVER;
	screen->cursor_x = screen->cursor_y = 1;
	TAILQ_INIT(&screen->widgets);
	index_add(&owner->screens, &screen->entry, screen->id);
	if (!screen_is_draft(screen))
		enter_scene(screen);
	*created = screen;
	return ACCEPTED;
}

void screen_destroy(struct screen *screen)
{
	if (!screen_is_draft(screen))
		leave_scene(screen);
	index_remove(&screen->owner->screens, &screen->entry);
	free_screen(screen);
}

struct screen *screen_find(const struct client *owner, const char *id)
{
	return INDEX_FIND(&owner->screens, id, struct screen, entry);
}

bool screen_is_saved(const struct screen *screen)
{
	const struct widget *widget = TAILQ_FIRST(&screen->widgets);

	while (widget && widget->unsaved)
		widget = TAILQ_NEXT(widget, link);
	return screen_is_kept(screen) && (widget || TAILQ_EMPTY(&screen->widgets));
}

bool screen_draft_open(struct screen_draft *draft, struct scene *scene, const char *name)
{
	*draft = (struct screen_draft){ scene, name, screen_find(&scene->kept, name) };
	scene->drafting = true;
	if (!draft->original)
		return true;
	rotation_count_time(scene);
	index_remove(&scene->kept.screens, &draft->original->entry);

	/*
	 * A shallow copy is safe: a kept screen has no keys, and a draft never uses its progress.
	 */
	struct screen *copy = account_copy(draft->original);

	if (!copy)
		return false;
	copy->is_copy = true;
	copy->widget_index = (struct index){ 0 };
	TAILQ_INIT(&copy->widgets);
	index_add(&scene->kept.screens, &copy->entry, copy->id);
	return widget_copy_all(&draft->original->widgets, copy, NULL);
}

void screen_draft_accept(const struct screen_draft *draft)
{
	struct screen *screen = screen_find(&draft->scene->kept, draft->name);
	struct screen *original = draft->original;
	/* The status screen changes all the time, but gives the state file nothing to do. */
	const bool needs_saving = draft->scene->kept_changed ||
				  (original && screen_is_saved(original)) ||
				  (screen && screen_is_saved(screen));

	draft->scene->drafting = false;
	if (original && screen && screen->is_copy) {
		screen->progress = original->progress;
		rotation_replace(original, screen);
		screen_touch(screen);
	} else {
		if (original)
			leave_scene(original);
		/*
		 * A screen that replaces a guest's screen does not inherit how far that had
		 * scrolled.
		 */
		if (original && screen_is_guests(original) && screen && !screen_is_guests(screen))
			progress_forget(draft->scene);
		if (screen)
			enter_scene(screen);
	}
	if (original)
		free_screen(original);
	draft->scene->kept_changed = needs_saving;
}

void screen_draft_discard(const struct screen_draft *draft)
{
	struct screen *screen = screen_find(&draft->scene->kept, draft->name);

	if (screen)
		screen_destroy(screen);
	if (draft->original)
		index_add(&draft->scene->kept.screens, &draft->original->entry,
			  draft->original->id);
	draft->scene->drafting = false;
}

int screen_width(const struct screen *screen)
{
	return screen->width ? screen->width : screen->owner->scene->cols;
}
