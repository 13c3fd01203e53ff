/* Stores the lines of regions and texts and the values of sparks, and wraps a text at its words. */
#include "scene/history.h"

#include "scene/glyphs.h"

#include <limits.h>
#include <string.h>

static void drop_line(struct history *history, size_t at)
{
	struct history_line *line = &history->lines[at];

	history->source_bytes -= strlen(line->text->source);
	account_free(line->text);
	history->count--;
	memmove(line, line + 1, (history->count - at) * sizeof(*line));
}

/*
 * Returns the index of the writer's newest line, or of the newest line of all if writer is NULL.
 * Returns the number of lines if the lines of others have pushed that line out of view, or leave it
 * no room to grow.
 */
static size_t find_line_of(const struct widget *region, const void *writer)
{
	const struct history *history = region->history;
	const size_t width = (size_t)MAX(box_width(&region->data.box), 1);
	const size_t height = (size_t)MAX(box_height(&region->data.box), 1);
	size_t rows = 0, bytes = LINE_SIZE;

	for (size_t at = history->count; at > 0 && rows < height && bytes <= REGION_BYTES_MAX;) {
		const struct history_line *line = &history->lines[--at];

		if (!writer || line->writer == writer)
			return at;
		rows += region->data.style == OVERFLOW_WRAP
				? howmany(MAX(line->text->length, 1), width)
				: 1;
		bytes += strlen(line->text->source);
	}
	return history->count;
}

/* Returns how many of the oldest lines must go to make room for size bytes at index at. */
static size_t count_displaced(const struct history *history, size_t size, size_t at)
{
	size_t bytes = history->source_bytes + size, count = 0;

	if (at < history->count)
		bytes -= strlen(history->lines[at].text->source);
	while (count < at && (at - count == REGION_LINES_MAX || bytes > REGION_BYTES_MAX))
		bytes -= strlen(history->lines[count++].text->source);
	return count;
}

enum refusal history_append(struct widget *region, const char *line, enum encoding encoding,
			    struct history_writer *writer, bool replaces)
{
	struct client *owner = region->screen->owner;

	if (!region->history)
		region->history = account_alloc(&owner->account, sizeof(*region->history));
	if (!region->history)
		return REFUSED_MEMORY;

	struct history *history = region->history;
	const size_t at = replaces ? find_line_of(region, writer->has_written ? writer : NULL)
				   : history->count;
	const struct history_line *replaced = at < history->count ? &history->lines[at] : NULL;
	size_t displaced = count_displaced(history, strlen(line), at);
	const size_t new_at = at - displaced;

	account_credit(&owner->account, replaced ? replaced->text : NULL);
	for (size_t i = 0; i < displaced; i++)
		account_credit(&owner->account, history->lines[i].text);

	struct history_line added = { string_create(&owner->account, line, encoding),
				      .writer = writer };

	account_end_credit(&owner->account);
	if (!added.text)
		return REFUSED_MEMORY;
	/* Trailing blanks would make a line scroll although its text fits. */
	while (added.text->length &&
	       (added.text->letters[added.text->length - 1] & ~LETTER_RAW) == ' ')
		added.text->length--;
	added.number = replaced ? replaced->number : history->added_count++;
	if (replaced)
		drop_line(history, at);
	while (displaced--)
		drop_line(history, 0);
	history->source_bytes += strlen(line);
	memmove(&history->lines[new_at + 1], &history->lines[new_at],
		(history->count - new_at) * sizeof(added));
	history->lines[new_at] = added;
	history->count++;
	writer->has_written = true;
	screen_touch(region->screen);
	return ACCEPTED;
}

struct history *history_copy(const struct history *history)
{
	struct history *copy = account_copy(history);

	for (size_t i = 0; copy && i < history->count; i++) {
		copy->lines[i].text = string_copy(history->lines[i].text);
		if (!copy->lines[i].text) {
			copy->count = i;
			history_destroy(copy);
			return NULL;
		}
	}
	return copy;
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

/* A row ends with its last whole word, or within a word that is wider than a row. */
static int row_length(const struct line *cells, int first, int width)
{
	for (int length = width; length > 0; length--)
		if (line_is_blank(cells, first + length, 1) &&
		    !line_is_blank(cells, first + length - 1, 1))
			return length;
	return line_row_length(cells, first, width);
}

struct wrapped_text wrap_text(const struct widget *widget)
{
	const struct box *box = &widget->data.box;
	const int width = box_width(box), count = widget->history ? (int)widget->history->count : 0;
	int spare_rows = box_height(box) == PUT_ROWS_MAX ? INT_MAX : box_height(box) - count;
	struct wrapped_text text = { 0 };
	struct line cells;

	for (int i = 0; i < count && width > 0; i++) {
		struct history_line *line = &widget->history->lines[i];
		int first = 0;

		line_load(&cells, widget->screen->owner, line->text);

		const int end = cells.length;

		do {
			const bool breaks = end - first > width && spare_rows-- > 0;
			const int length = breaks ? row_length(&cells, first, width) : end - first;

			if (text.row_count < MIN(box_height(box), PUT_ROWS_MAX))
				text.rows[text.row_count] =
					(struct wrapped_row){ line, first, length };
			text.row_count++;
			first += length;
			while (first < end && line_is_blank(&cells, first, 1))
				first++;
		} while (first < end);
	}
	return text;
}
