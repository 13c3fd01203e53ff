#include "scene/progress.h"

#include "base/hash.h"
#include "scene/glyphs.h"
#include "scene/history.h"
#include "scene/scroll.h"

#include <string.h>

enum {
	/* Further things on one screen never start again: they move by the screen's clock alone. */
	MOTIONS_MAX = PUT_ROWS_MAX + 1,
	ABSENT_MOTIONS_MAX = 8,
	/* After this many new texts in a row have been cut short, the next keeps their place. */
	FALSE_STARTS_MAX = 2,
};

/* Something that moves, as it was last shown. The times are those of its screen's clock. */
struct motion {
	SLIST_ENTRY(motion) link;
	uint64_t id_hash, content_hash;
	struct string_sketch sketch;
	struct scroll scroll;
	int64_t started_us, changed_us;
	int false_starts; /* in a row: it started again before it had reached its end */
	bool was_absent;  /* the screen has since been shown without it */
	bool is_present;  /* the update in hand has found it on the screen */
};

/* Something that may move, as it is now. Its content is either a text or rows of widgets. */
struct mover {
	const char *id;
	uint64_t line_number; /* within a region */
	struct scroll scroll;
	const struct string *text;
	const struct widget_list *widgets;
};

static uint64_t hash_text(const char *text)
{
	return hash_bytes(HASH_START, text, strlen(text));
}

static int64_t clock_us(const struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;

	return screen == scene->rotation.visible ? scene->now_us - screen->progress.lag_us
						 : screen->progress.stopped_us;
}

void progress_switch(struct screen *leaving, struct screen *coming)
{
	if (leaving)
		leaving->progress.stopped_us = clock_us(leaving);
	if (!coming)
		return;

	const struct scene *scene = coming->owner->scene;
	const int64_t frame_us = scene->settings.frame_us;

	coming->progress.lag_us =
		howmany(scene->now_us - coming->progress.stopped_us, frame_us) * frame_us;
}

/* Things start on a frame's boundary, so that all of one speed step together. */
static int64_t next_frame_us(const struct screen *screen)
{
	const int64_t frame_us = screen->owner->scene->settings.frame_us;

	return (clock_us(screen) + frame_us) / frame_us * frame_us;
}

/*
 * Other content takes the place of what was shown. It starts again if that had stood for long
 * enough to reach its end. Otherwise an edit keeps the place, and so does anything that changes
 * too often to reach its end in any other way.
 */
static void change(const struct screen *screen, struct motion *motion, const struct scroll *next,
		   bool is_edit)
{
	const struct scene *scene = screen->owner->scene;
	const int64_t now_us = clock_us(screen), elapsed_us = now_us - motion->started_us;
	const int64_t to_end_us = scroll_time_to_end_us(scene, &motion->scroll);
	const bool was_read = !to_end_us || now_us - motion->changed_us >= to_end_us;

	if (was_read || (is_edit && elapsed_us >= to_end_us))
		motion->false_starts = 0;
	if (was_read || (!is_edit && motion->false_starts < FALSE_STARTS_MAX)) {
		motion->false_starts += !was_read;
		motion->started_us = next_frame_us(screen);
	} else {
		motion->started_us = now_us - scroll_time_to_same_place_us(scene, &motion->scroll,
									   next, elapsed_us);
	}
	motion->changed_us = now_us;
}

/* Hash a text and the texts of some widgets, and add them to a sketch. Any of them may be NULL. */
static uint64_t digest(const struct string *text, const struct widget_list *widgets,
		       struct string_sketch *sketch)
{
	uint64_t hash = text ? hash_text(text->source) : HASH_START;

	if (text && sketch)
		string_sketch_add(sketch, text);
	for (const struct widget *widget = widgets ? TAILQ_FIRST(widgets) : NULL; widget;
	     widget = TAILQ_NEXT(widget, link)) {
		const struct history *lines = widget->type == WIDGET_TEXT ? widget->history : NULL;
		uint64_t part = digest(widget->data.text, &widget->children, sketch);

		for (size_t i = 0; lines && i < lines->count; i++)
			part = hash_bytes(digest(lines->lines[i].text, NULL, sketch), &part,
					  sizeof(part));
		hash = hash_bytes(hash, &part, sizeof(part));
	}
	return hash;
}

/* NULL without memory. */
static struct motion *find_or_add(struct screen *screen, const struct mover *mover)
{
	const uint64_t id_hash =
		hash_bytes(hash_text(mover->id), &mover->line_number, sizeof(mover->line_number));
	struct motion *motion;

	SLIST_FOREACH(motion, &screen->progress.motions, link)
	if (motion->id_hash == id_hash)
		return motion;
	motion = account_alloc(&screen->owner->account, sizeof(*motion));
	if (motion) {
		motion->id_hash = id_hash;
		SLIST_INSERT_HEAD(&screen->progress.motions, motion, link);
	}
	return motion;
}

/* If it moves, set *started_us and add it to the count. */
static void follow(struct screen *screen, const struct mover *mover, int64_t *started_us,
		   size_t *count)
{
	if (mover->scroll.path == SCROLL_FITS || !mover->scroll.speed || (*count)++ >= MOTIONS_MAX)
		return;

	struct motion *motion = find_or_add(screen, mover);
	const uint64_t content_hash = digest(mover->text, mover->widgets, NULL);

	if (!motion)
		return;
	if (content_hash != motion->content_hash || motion->was_absent ||
	    mover->scroll.pass_ticks != motion->scroll.pass_ticks) {
		struct string_sketch sketch = { 0 };

		digest(mover->text, mover->widgets, &sketch);
		change(screen, motion, &mover->scroll,
		       !motion->was_absent && string_is_edit(&motion->sketch, &sketch));
		motion->content_hash = content_hash;
		motion->sketch = sketch;
	}
	motion->scroll = mover->scroll;
	motion->is_present = true;
	*started_us = motion->started_us;
}

static struct mover text_mover(const struct widget *widget, const struct string *text,
			       uint64_t line_number)
{
	const int length = glyphs_text_width(widget->screen->owner, text);

	return (struct mover){ .id = widget->id,
			       .line_number = line_number,
			       .scroll = scroll_of_widget(widget, length),
			       .text = text };
}

static void follow_region(const struct widget *region, size_t *count)
{
	struct history *history = region->history;
	const size_t rows = (size_t)MAX(0, box_height(&region->data.box));

	for (size_t at = history->count - MIN(rows, history->count); at < history->count; at++) {
		struct history_line *line = &history->lines[at];
		const struct mover mover = text_mover(region, line->text, line->number);

		follow(region->screen, &mover, &line->started_us, count);
	}
}

static void follow_text(const struct widget *widget, size_t *count)
{
	const struct wrapped_text text = wrap_text(widget);

	for (size_t i = 0; i < PUT_ROWS_MAX && text.rows[i].line; i++) {
		struct history_line *line = text.rows[i].line;
		const struct mover mover = { .id = widget->id,
					     .line_number = line->number,
					     .scroll =
						     scroll_of_widget(widget, text.rows[i].length),
					     .text = line->text };

		follow(widget->screen, &mover, &line->started_us, count);
	}
}

static void follow_widgets(struct widget_list *widgets, size_t *count)
{
	for (struct widget *widget = TAILQ_FIRST(widgets); widget && *count < MOTIONS_MAX;
	     widget = TAILQ_NEXT(widget, link)) {
		const enum widget_type type = widget->type;

		if (type == WIDGET_TITLE || type == WIDGET_SCROLLER || type == WIDGET_LABEL) {
			const struct mover mover = text_mover(widget, widget->data.text, 0);

			follow(widget->screen, &mover, &widget->started_us, count);
		} else if (type == WIDGET_FRAME) {
			const struct mover mover = { .id = widget->id,
						     .scroll = scroll_of_frame(widget),
						     .widgets = &widget->children };

			follow(widget->screen, &mover, &widget->started_us, count);
			follow_widgets(&widget->children, count);
		} else if (type == WIDGET_TEXT) {
			follow_text(widget, count);
		} else if (widget->history && widget->data.style == OVERFLOW_SLIDE) {
			follow_region(widget, count);
		}
	}
}

/* A few that have gone may be kept, since a text that keeps coming back must reach its end too. */
static void drop_absent_motions(struct progress *progress, size_t kept_count)
{
	struct motion **slot = &SLIST_FIRST(&progress->motions);

	while (*slot) {
		struct motion *motion = *slot;

		if (!motion->is_present && !kept_count) {
			*slot = SLIST_NEXT(motion, link);
			account_free(motion);
			continue;
		}
		kept_count -= !motion->is_present;
		motion->was_absent = !motion->is_present;
		motion->is_present = false;
		slot = &SLIST_NEXT(motion, link);
	}
}

void progress_update(struct scene *scene)
{
	struct screen *screen = scene->rotation.visible;
	/* No widget has this line number, so none can be taken for the screen itself. */
	const struct mover rows = { .id = "",
				    .line_number = UINT64_MAX,
				    .scroll = scroll_of_screen(screen),
				    .widgets = &screen->widgets };
	size_t count = 0;

	follow(screen, &rows, &screen->progress.started_us, &count);
	follow_widgets(&screen->widgets, &count);
	drop_absent_motions(&screen->progress, ABSENT_MOTIONS_MAX);
}

void progress_restart(struct screen *screen)
{
	drop_absent_motions(&screen->progress, 0);
	screen->progress.started_us = next_frame_us(screen);
}

void progress_set_aside(struct screen *destroyed)
{
	struct scene *scene = destroyed->owner->scene;

	progress_forget(scene);
	scene->destroyed.owner = destroyed->owner;
	scene->destroyed.id_hash = hash_text(destroyed->id);
	scene->destroyed.progress = destroyed->progress;
}

void progress_take_up(struct screen *created)
{
	struct scene *scene = created->owner->scene;

	if (scene->destroyed.owner != created->owner ||
	    scene->destroyed.id_hash != hash_text(created->id))
		return;
	created->progress = scene->destroyed.progress;
	scene->destroyed = (struct destroyed_screen){ 0 };
}

void progress_forget(struct scene *scene)
{
	drop_absent_motions(&scene->destroyed.progress, 0);
	scene->destroyed.owner = NULL;
}
