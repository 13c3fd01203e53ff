#include "scene/history.h"

#include "scene/scroll.h"

#include <string.h>

static void drop_line(struct history *history, size_t at)
{
	struct history_line *line = &history->lines[at];

	history->source_bytes -= strlen(line->text->source);
	account_free(line->text);
	history->count--;
	memmove(line, line + 1, (history->count - at) * sizeof(*line));
}

/* How many of the oldest lines must go for a line of this size to be added. */
static size_t count_displaced(const struct history *history, size_t size, bool replace_newest)
{
	const size_t kept = history->count - replace_newest;
	size_t bytes = history->source_bytes + size, count = 0;

	if (replace_newest)
		bytes -= strlen(history->lines[kept].text->source);
	while (count < kept && (kept - count == REGION_LINES_MAX || bytes > REGION_BYTES_MAX))
		bytes -= strlen(history->lines[count++].text->source);
	return count;
}

enum refusal history_append(struct widget *region, const char *line, enum encoding encoding,
			    bool replace_newest)
{
	struct client *owner = region->screen->owner;

	if (!region->history)
		region->history = account_alloc(&owner->account, sizeof(*region->history));
	if (!region->history)
		return REFUSED_MEMORY;

	struct history *history = region->history;
	const struct history_line *replaced =
		replace_newest && history->count ? &history->lines[history->count - 1] : NULL;
	size_t displaced = count_displaced(history, strlen(line), replaced);

	account_credit(&owner->account, replaced ? replaced->text : NULL);
	for (size_t i = 0; i < displaced; i++)
		account_credit(&owner->account, history->lines[i].text);

	struct history_line added = { string_create(&owner->account, line, encoding),
				      scene_next_frame_us(owner->scene) };

	account_end_credit(&owner->account);
	if (!added.text)
		return REFUSED_MEMORY;
	/* Blanks at the end would make a short line slide. */
	while (added.text->length &&
	       (added.text->letters[added.text->length - 1] & ~LETTER_RAW) == ' ')
		added.text->length--;
	if (replaced) {
		added.started_us = scroll_start_after_change(region, replaced->text, added.text,
							     replaced->started_us);
		drop_line(history, history->count - 1);
	}
	while (displaced--)
		drop_line(history, 0);
	history->source_bytes += strlen(line);
	history->lines[history->count++] = added;
	screen_touch(region->screen);
	return ACCEPTED;
}

void history_destroy(struct history *history)
{
	for (size_t i = 0; history && i < history->count; i++)
		account_free(history->lines[i].text);
	account_free(history);
}

enum refusal series_append(struct widget *spark, double value)
{
	if (!spark->series)
		spark->series =
			account_alloc(&spark->screen->owner->account, sizeof(*spark->series));

	struct series *series = spark->series;

	if (!series)
		return REFUSED_MEMORY;
	if (series->count == COUNT_OF(series->values))
		memmove(series->values, series->values + 1, --series->count * sizeof(value));
	series->values[series->count++] = value;
	screen_touch(spark->screen);
	return ACCEPTED;
}
