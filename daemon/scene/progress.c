/* Decides whether a text that has changed scrolls on or starts again. See progress.h. */
#include "scene/progress.h"

#include "base/hash.h"
#include "scene/page.h"

#include <string.h>

enum {
	/* Any further items on one screen get no record, and so never start again. */
	RECORDS_MAX = PUT_ROWS_MAX + 1,
	ABSENT_RECORDS_MAX = 8,
	/* After so many new texts in a row have been cut short, the next keeps their position. */
	EARLY_RESTARTS_MAX = 2,
	TRIGRAM_WORDS = 32,
	TRIGRAM_WORD_BITS = 64,
};

/*
 * The runs of three letters that a text contains, so that two texts can be compared roughly without
 * being kept. Each run sets one bit, which its hash chooses.
 */
struct trigram_set {
	uint64_t words[TRIGRAM_WORDS];
};

/* Something on the screen that may scroll. Its content is either a text or rows of widgets. */
struct scroll_item {
	const char *id;
	uint64_t line_number; /* within a region or text widget */
	struct scroll scroll;
	const struct string *text;
	const struct widget_list *widgets;
};

/* How a scrolling item was last shown. The times are those of its screen's clock. */
struct scroll_record {
	SLIST_ENTRY(scroll_record) link;
	uint64_t id_hash, content_hash;
	struct trigram_set trigrams;
	struct scroll scroll;
	int64_t started_us, changed_us;
	int early_restarts; /* how often in a row the item started again before its end was shown */
	bool was_absent;    /* the screen has since been shown without the item */
	bool is_present;    /* the current update has found the item on the screen */
};

/* A whole number counts as one letter, so that a text whose figures change stays similar. */
static void add_trigrams(struct trigram_set *trigrams, const struct string *string)
{
	letter_t run[3] = { 0 };

	for (size_t i = 0; i < string->length; i++) {
		const letter_t letter = string->letters[i] & ~LETTER_RAW;
		const letter_t next = letter >= '0' && letter <= '9' ? '0' : letter;

		if (next == run[2] && (next == '0' || next == ' '))
			continue;
		memmove(run, run + 1, 2 * sizeof(*run));
		run[2] = next;

		const uint64_t hash = hash_bytes(HASH_START, run, sizeof(run));
		const uint64_t bit = UINT64_C(1) << hash % TRIGRAM_WORD_BITS;

		trigrams->words[hash / TRIGRAM_WORD_BITS % TRIGRAM_WORDS] |= bit;
	}
}

/* Returns whether two texts are so alike that one counts as an edit of the other. */
static bool are_similar(const struct trigram_set *a, const struct trigram_set *b)
{
	int shared = 0, unmatched = 0;

	for (size_t i = 0; i < TRIGRAM_WORDS; i++) {
		shared += __builtin_popcountll(a->words[i] & b->words[i]);
		unmatched += __builtin_popcountll(a->words[i] ^ b->words[i]);
	}
	return unmatched <= 2 * shared;
}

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

/* Scrolling starts on a frame's boundary, so that all items of one speed step together. */
static int64_t next_frame_us(const struct screen *screen)
{
	const int64_t frame_us = screen->owner->scene->settings.frame_us;

	return (clock_us(screen) + frame_us) / frame_us * frame_us;
}

/*
 * Handles an item whose content has changed. The new content scrolls from its start if the old
 * content had time to reach its end. Otherwise an edit of the old content keeps the position. So
 * does content that is replaced too often, since it would never reach its end in any other way.
 */
static void restart_or_continue(const struct screen *screen, struct scroll_record *record,
				const struct scroll *next, bool is_edit)
{
	const struct scene *scene = screen->owner->scene;
	const int64_t now_us = clock_us(screen), elapsed_us = now_us - record->started_us;
	const int64_t to_end_us = scroll_time_to_end_us(scene, &record->scroll);
	const bool was_read = !to_end_us || now_us - record->changed_us >= to_end_us;

	if (is_edit && elapsed_us >= to_end_us)
		record->early_restarts = 0;
	if (was_read || (!is_edit && record->early_restarts < EARLY_RESTARTS_MAX)) {
		record->early_restarts = was_read ? 0 : record->early_restarts + 1;
		record->started_us = next_frame_us(screen);
	} else {
		record->started_us = now_us - scroll_time_to_same_place_us(scene, &record->scroll,
									   next, elapsed_us);
	}
	record->changed_us = now_us;
}

/*
 * Returns a hash of a text and of the texts of some widgets, and adds their trigrams to the set.
 * Any argument may be NULL.
 */
static uint64_t hash_content(const struct string *text, const struct widget_list *widgets,
			     struct trigram_set *trigrams)
{
	uint64_t hash = text ? hash_text(text->source) : HASH_START;

	if (text && trigrams)
		add_trigrams(trigrams, text);
	for (const struct widget *widget = widgets ? TAILQ_FIRST(widgets) : NULL; widget;
	     widget = TAILQ_NEXT(widget, link)) {
		const struct history *lines =
			widget_type_is_text(widget->type) ? widget->history : NULL;
		uint64_t part = hash_content(widget->data.text, &widget->children, trigrams);

		for (size_t i = 0; lines && i < lines->count; i++)
			part = hash_bytes(hash_content(lines->lines[i].text, NULL, trigrams), &part,
					  sizeof(part));
		hash = hash_bytes(hash, &part, sizeof(part));
	}
	return hash;
}

/* Returns NULL if memory is short. */
static struct scroll_record *find_or_add_record(struct screen *screen,
						const struct scroll_item *item)
{
	const uint64_t id_hash =
		hash_bytes(hash_text(item->id), &item->line_number, sizeof(item->line_number));
	struct scroll_record *record;

	for (record = SLIST_FIRST(&screen->progress.records); record;
	     record = SLIST_NEXT(record, link))
		if (record->id_hash == id_hash)
			return record;
	record = account_alloc(&screen->owner->account, sizeof(*record));
	if (record) {
		record->id_hash = id_hash;
		SLIST_INSERT_HEAD(&screen->progress.records, record, link);
	}
	return record;
}

/* If the item scrolls, this counts it, updates its record and sets *started_us. */
static void track(struct screen *screen, const struct scroll_item *item, int64_t *started_us,
		  size_t *count)
{
	if (item->scroll.path == SCROLL_FITS || !item->scroll.speed || (*count)++ >= RECORDS_MAX)
		return;
	screen->progress.moving_bytes += item->scroll.moving_bytes;

	struct scroll_record *record = find_or_add_record(screen, item);
	const uint64_t content_hash = hash_content(item->text, item->widgets, NULL);

	if (!record)
		return;
	if (content_hash != record->content_hash || record->was_absent ||
	    item->scroll.pass_ticks != record->scroll.pass_ticks) {
		struct trigram_set trigrams = { 0 };

		hash_content(item->text, item->widgets, &trigrams);
		restart_or_continue(screen, record, &item->scroll,
				    !record->was_absent &&
					    are_similar(&record->trigrams, &trigrams));
		record->content_hash = content_hash;
		record->trigrams = trigrams;
	}
	record->scroll = item->scroll;
	record->is_present = true;
	*started_us = record->started_us;
}

/* Tracks one of the widget's lines, or its own text if line is NULL. */
static void track_sliding(struct widget *widget, struct history_line *line, struct scroll scroll,
			  size_t *count)
{
	const struct scroll_item item = { .id = widget->id,
					  .line_number = line ? line->number : 0,
					  .scroll = scroll,
					  .text = line ? line->text : widget->data.text };

	track(widget->screen, &item, line ? &line->started_us : &widget->started_us, count);
}

/* The length is in cells. */
static void track_line(struct widget *widget, struct history_line *line, int length, size_t *count)
{
	track_sliding(widget, line, scroll_of_widget(widget, length), count);
}

static void allow_for_reading(struct screen *screen, const struct scroll *scroll)
{
	const int64_t pass_us = scroll_pass_us(screen->owner->scene, scroll);

	screen->progress.reading_us = MAX(screen->progress.reading_us, pass_us);
}

static void track_page(struct widget *widget, size_t *count)
{
	struct fitted_page page;

	page_fit(&page, widget);

	const struct scroll_item rows = { .id = widget->id,
					  .line_number = UINT64_MAX,
					  .scroll = page_scroll(&page, widget),
					  .text = widget->data.text,
					  .widgets = &widget->screen->widgets };

	track(widget->screen, &rows, &widget->started_us, count);
	allow_for_reading(widget->screen, &rows.scroll);
	for (int i = 0; i < MIN(page.row_count, PUT_ROWS_MAX); i++) {
		const struct scroll slide = page_slide(&page, widget, &page.rows[i]);

		track_sliding(widget, page.rows[i].line, slide, count);
		allow_for_reading(widget->screen, &slide);
	}
}

/* Only the newest lines of a region are in view, one in each row. */
static void track_region(struct widget *region, size_t *count)
{
	struct history *history = region->history;
	const size_t rows = (size_t)MAX(0, box_height(&region->data.box));

	for (size_t at = history->count - MIN(rows, history->count); at < history->count; at++)
		track_line(region, &history->lines[at],
			   glyphs_text_width(region->screen->owner, history->lines[at].text),
			   count);
}

static void track_text(struct widget *widget, size_t *count)
{
	const struct wrapped_text text = wrap_text(widget);

	for (size_t i = 0; i < PUT_ROWS_MAX && text.rows[i].line; i++)
		track_line(widget, text.rows[i].line, text.rows[i].length, count);
}

static void track_widgets(struct widget_list *widgets, size_t *count)
{
	for (struct widget *widget = TAILQ_FIRST(widgets); widget && *count < RECORDS_MAX;
	     widget = TAILQ_NEXT(widget, link)) {
		const enum widget_type type = widget->type;

		if (type == WIDGET_TITLE || type == WIDGET_SCROLLER || type == WIDGET_LABEL) {
			track_line(widget, NULL,
				   glyphs_text_width(widget->screen->owner, widget->data.text),
				   count);
		} else if (type == WIDGET_FRAME) {
			const struct scroll_item item = { .id = widget->id,
							  .scroll = scroll_of_frame(widget),
							  .widgets = &widget->children };

			track(widget->screen, &item, &widget->started_us, count);
			track_widgets(&widget->children, count);
		} else if (page_applies(widget)) {
			track_page(widget, count);
		} else if (widget_type_is_text(type)) {
			track_text(widget, count);
		} else if (widget->history && widget->data.style == OVERFLOW_SLIDE) {
			track_region(widget, count);
		}
	}
}

/*
 * Frees the records of items that are no longer on the screen, except for kept_count of them. Those
 * are kept because a text that comes and goes must reach its end too.
 */
static void drop_absent_records(struct progress *progress, size_t kept_count)
{
	struct scroll_record **slot = &SLIST_FIRST(&progress->records);

	while (*slot) {
		struct scroll_record *record = *slot;

		if (!record->is_present && !kept_count) {
			*slot = SLIST_NEXT(record, link);
			account_free(record);
			continue;
		}
		kept_count -= !record->is_present;
		record->was_absent = !record->is_present;
		record->is_present = false;
		slot = &SLIST_NEXT(record, link);
	}
}

void progress_update(struct scene *scene)
{
	struct screen *screen = scene->rotation.visible;
	/* No widget has this line number, so no widget can be mistaken for the screen itself. */
	const struct scroll_item rows = { .id = "",
					  .line_number = UINT64_MAX,
					  .scroll = scroll_of_screen(screen),
					  .widgets = &screen->widgets };
	size_t count = 0;

	screen->progress.moving_bytes = 0;
	screen->progress.reading_us = 0;
	track(screen, &rows, &screen->progress.started_us, &count);
	track_widgets(&screen->widgets, &count);
	drop_absent_records(&screen->progress, ABSENT_RECORDS_MAX);
}

void progress_restart(struct screen *screen)
{
	drop_absent_records(&screen->progress, 0);
	screen->progress.started_us = next_frame_us(screen);
}

void progress_save(struct screen *destroyed)
{
	struct scene *scene = destroyed->owner->scene;

	progress_forget(scene);
	scene->destroyed.owner = destroyed->owner;
	scene->destroyed.id_hash = hash_text(destroyed->id);
	scene->destroyed.progress = destroyed->progress;
}

void progress_restore(struct screen *created)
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
	drop_absent_records(&scene->destroyed.progress, 0);
	scene->destroyed.owner = NULL;
}
