#include "protocol/script.h"

#include "common/values.h"
#include "protocol/handlers.h"
#include "protocol/widget_syntax.h"
#include "scene/glyphs.h"
#include "scene/history.h"
#include "scene/kept.h"
#include "scene/layout.h"
#include "scene/rotation.h"
#include "scene/screen.h"

#include <inttypes.h>
#include <string.h>

/* Facts that no command sets are written as arguments of noop, which every release ignores. */
#define SIZE_NOTE "noop size "
#define LOST_NOTE "noop lost "
#define GUEST_NOTE "noop guest"

enum { VALUES_PER_LINE = 20 };

struct script_writer {
	FILE *out;
	int64_t now_us; /* times to live count from here */
	bool visible_last;
	enum encoding encoding; /* as the last encoding command set it */
	struct size size;	/* as the last SIZE_NOTE gave it */
};

static void write_glyph(struct index_entry *entry, void *out)
{
	const struct glyph *glyph = CONTAINER_OF(entry, struct glyph, entry);
	char hex[DOTS_HEX_LENGTH + 1], stand_in[LETTER_UTF8_SIZE];

	value_write_dots(hex, &glyph->dots);
	letter_to_utf8(glyph->stand_in, stand_in);
	fputs("glyph_keep ", out);
	words_write(glyph->name, out);
	fprintf(out, " %s ", hex);
	words_write(stand_in, out);
	fputc('\n', out);
}

/*
 * Starts a command about a widget. If it will carry a text, the encoding of that text is set first.
 */
static void begin_command(struct script_writer *writer, const char *name,
			  const struct widget *widget, const struct string *text)
{
	if (text && text->encoding != writer->encoding) {
		writer->encoding = text->encoding;
		fprintf(writer->out, "\nencoding %s", encoding_names[text->encoding]);
	}
	fprintf(writer->out, "\n%s ", name);
	words_write(widget->screen->id, writer->out);
	fputc(' ', writer->out);
	words_write(widget->id, writer->out);
}

static void write_appended(struct script_writer *writer, const struct widget *widget)
{
	for (size_t i = 0; widget->history && i < widget->history->count; i++) {
		const struct string *text = widget->history->lines[i].text;

		begin_command(writer, "region_append", widget, text);
		fputc(' ', writer->out);
		words_write(text->source, writer->out);
	}
	for (size_t i = 0; widget->series && i < widget->series->count; i++) {
		if (i % VALUES_PER_LINE == 0)
			begin_command(writer, "spark_append", widget, NULL);
		fprintf(writer->out, " %.17g", widget->series->values[i]);
	}
}

static void write_widget(struct script_writer *writer, const struct widget *widget)
{
	static const struct {
		const char *command, *word;
	} modes[] = {
		[NOT_PUT] = { "widget_add", "" },
		[PUT] = { "widget_put", "" },
		[PLACED_REPLACING] = { "widget_place", " replace" },
		[PLACED_COVERING] = { "widget_place", " cover" },
	};
	const struct layout_request *asked = &widget->asked;
	const struct widget_data data = layout_as_asked(widget);

	if (asked->mode == PUT && memcmp(&asked->size, &writer->size, sizeof(writer->size)) != 0) {
		writer->size = asked->size;
		fprintf(writer->out, "\n" SIZE_NOTE "%d %d", asked->size.cols, asked->size.rows);
	}
	begin_command(writer, modes[asked->mode].command, widget, data.text);
	fprintf(writer->out, " %s%s", widget_type_name(widget->type), modes[asked->mode].word);
	if (widget->frame) {
		fputs(" -in ", writer->out);
		words_write(widget->frame->id, writer->out);
	}
	if (widget->is_set && !asked->mode)
		begin_command(writer, "widget_set", widget, NULL);
	if (widget->is_set)
		widget_data_write(widget->type, &data, writer->out);
	if (asked->lost_rows || asked->rows_lost_to_edge)
		fprintf(writer->out, "\n" LOST_NOTE "%" PRIx64 " %" PRIx64, asked->lost_rows,
			asked->rows_lost_to_edge);
	write_appended(writer, widget);
	if (widget->expires_us != NEVER) {
		begin_command(writer, "widget_expire", widget, NULL);
		fprintf(writer->out, " %" PRId64,
			kept_ttl_ms(widget->screen, widget->expires_us, writer->now_us));
	}
}

static void write_widgets(struct script_writer *writer, const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link) {
		if (widget->unsaved)
			continue;
		write_widget(writer, widget);
		write_widgets(writer, &widget->children);
	}
}

static void write_screen(struct script_writer *writer, const struct screen *screen)
{
	fputs("screen_keep ", writer->out);
	words_write(screen->id, writer->out);
	fprintf(writer->out, " %" PRId64, kept_ttl_ms(screen, screen->expires_us, writer->now_us));
	if (screen->made_by_guest)
		fputs("\n" GUEST_NOTE, writer->out);
	write_widgets(writer, &screen->widgets);
	fputs("\nscreen_set ", writer->out);
	words_write(screen->id, writer->out);
	screen_options_write(screen, writer->out);
	fputc('\n', writer->out);
}

/* The screen in view is written last, because the last screen to be restored comes to the front. */
static void write_screens(struct script_writer *writer, const struct screen_list *screens)
{
	const struct screen *last = TAILQ_LAST(screens, screen_list), *screen;

	if (!last)
		return;

	const struct screen *visible = last->owner->scene->rotation.visible;

	if (writer->visible_last && visible->rank == last->rank)
		last = visible;
	screen = last;
	do {
		screen = rotation_neighbour(screen, true);
		if (screen_is_saved(screen))
			write_screen(writer, screen);
	} while (screen != last);
}

void script_write(const struct scene *scene, bool with_time, FILE *out)
{
	struct script_writer writer = { .out = out,
					.now_us = with_time ? scene->now_us : 0,
					.visible_last = with_time };

	index_each(&scene->kept.glyphs, write_glyph, out);
	for (size_t rank = 0; rank < RANK_COUNT; rank++)
		write_screens(&writer, &scene->rotation.by_rank[rank]);
}

struct script_reader {
	struct session session;
	int64_t elapsed_ms;
	char screen[KEPT_ID_BYTES_MAX + 1]; /* the name of the screen being restored */
	bool skipping;			    /* The scene already has a screen of that name. */
};

static struct screen *current_screen(const struct script_reader *reader)
{
	return reader->skipping ? NULL : screen_find(reader->session.client, reader->screen);
}

static void finish_screen(const struct script_reader *reader)
{
	struct screen *screen = current_screen(reader);

	if (screen) {
		kept_age(screen, reader->elapsed_ms);
		layout_resize(screen);
	}
}

/* Returns whether the line starts with the command, and if so copies its first argument to name. */
static bool read_name(const char *line, const char *command, char name[LINE_SIZE])
{
	char copy[LINE_SIZE];
	struct words words;

	if (strncmp(line, command, strlen(command)) != 0)
		return false;
	snprintf(copy, sizeof(copy), "%s", line);
	snprintf(name, LINE_SIZE, "%s",
		 words_split(copy, &words) && words.count > 1 ? words.word[1] : "");
	return true;
}

/* Returns false, with the cause in error, if the line was refused. */
static bool read_line(struct script_reader *reader, char *line, char error[ERROR_SIZE])
{
	struct client *kept = reader->session.client;
	struct screen *screen = current_screen(reader);
	char name[LINE_SIZE], *rest;

	if (strncmp(line, SIZE_NOTE, strlen(SIZE_NOTE)) == 0) {
		const long cols = strtol(line + strlen(SIZE_NOTE), &rest, 10);

		reader->session.saved_size = (struct size){ (int)CLAMP(cols, 0, COLS_MAX),
							    value_leading(rest, ROWS_MAX) };
	} else if (strcmp(line, GUEST_NOTE) == 0 && screen) {
		screen->made_by_guest = true;
	} else if (strncmp(line, LOST_NOTE, strlen(LOST_NOTE)) == 0 && screen) {
		struct widget *last = TAILQ_LAST(&screen->widgets, widget_list);

		if (last && last->asked.mode >= PLACED_REPLACING) {
			last->asked.lost_rows = strtoull(line + strlen(LOST_NOTE), &rest, 16);
			last->asked.rows_lost_to_edge = strtoull(rest, NULL, 16);
		}
	} else if (read_name(line, "screen_keep ", name)) {
		finish_screen(reader);
		reader->skipping = screen_find(kept, name);
		snprintf(reader->screen, sizeof(reader->screen), "%.*s", KEPT_ID_BYTES_MAX, name);
	}
	if (!*line || (reader->skipping && !read_name(line, "encoding ", name)) ||
	    (read_name(line, "glyph_keep ", name) && glyphs_find(kept, name)))
		return true;
	return dispatch_muted(&reader->session, line, error);
}

bool script_run(struct scene *scene, char *lines, int64_t elapsed_ms, char problem[ERROR_SIZE])
{
	struct script_reader reader = {
		.session = { .scene = scene,
			     .access = ACCESS_TRUSTED,
			     .client = &scene->kept,
			     .uses_kept = true },
		.elapsed_ms = elapsed_ms,
	};
	char error[ERROR_SIZE];

	problem[0] = '\0';
	scene->restoring = true;
	/* A later release may need more memory for what an earlier one saved at its limit. */
	scene->kept.account.limit_bytes = (size_t)2 * KEPT_MEMORY_BYTES;
	/* Line 1 of the state file is its heading. */
	for (size_t number = 2; lines && *lines; number++)
		if (!read_line(&reader, strsep(&lines, "\n"), error) && !problem[0])
			snprintf(problem, ERROR_SIZE, "line %zu: %.200s", number, error);
	finish_screen(&reader);
	scene->restoring = false;
	return !problem[0];
}
