#include "scene/history.h"

#include "scene/scene.h"

#include <string.h>

static void drop_line(struct history *history, size_t at)
{
	struct history_line *line = &history->lines[at];

	history->source_bytes -= strlen(line->text->source);
	account_free(line->text);
	history->count--;
	memmove(line, line + 1, (history->count - at) * sizeof(*line));
}

enum refusal history_append(struct widget *region, const char *line, enum encoding encoding,
			    bool replace_newest)
{
	struct client *owner = region->screen->owner;

	if (!region->history)
		region->history = account_alloc(&owner->account, sizeof(*region->history));

	struct history *history = region->history;
	struct phrase *text = history ? phrase_create(&owner->account, line, encoding) : NULL;

	if (!text)
		return REFUSED_MEMORY;
	if (replace_newest && history->count)
		drop_line(history, history->count - 1);
	history->source_bytes += strlen(line);
	while (history->count == REGION_LINES_MAX ||
	       (history->count && history->source_bytes > REGION_BYTES_MAX))
		drop_line(history, 0);
	history->lines[history->count++] =
		(struct history_line){ text, scene_next_frame_us(owner->scene) };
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
