#include "protocol/state.h"

#include "base/hash.h"
#include "protocol/screen_options.h"
#include "protocol/values.h"
#include "protocol/widget_syntax.h"
#include "scene/glyphs.h"
#include "scene/kept.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAGIC "glyphd-state"
#define TRAILER_FORMAT "end %016" PRIx64 "\n"

enum {
	FORMAT_VERSION = 1,
	VALUES_PER_LINE = 20,
	TRAILER_SIZE = sizeof("end 0123456789abcdef\n") - 1
};

struct writer {
	FILE *out;
	const struct scene *scene;
	enum encoding encoding; /* that the lines so far have chosen */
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

/* Begin a command about a widget. text is what it will carry, or NULL. */
static void begin_command(struct writer *writer, const char *name, const struct widget *widget,
			  const struct phrase *text)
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

static void write_appended(struct writer *writer, const struct widget *widget)
{
	for (size_t i = 0; widget->history && i < widget->history->count; i++) {
		const struct phrase *text = widget->history->lines[i].text;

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

/* An icon whose glyph has been forgotten could not be set again. */
static bool can_be_set(const struct widget *widget)
{
	return widget->is_set && (widget->type != WIDGET_ICON || widget->data.icon != ICON_GLYPH ||
				  glyphs_find(widget->screen->owner, widget->data.text->source));
}

static void write_widget(struct writer *writer, const struct widget *widget)
{
	begin_command(writer, widget->opaque ? "widget_put" : "widget_add", widget,
		      widget->data.text);
	fprintf(writer->out, " %s", widget_type_name(widget->type));
	if (widget->frame) {
		fputs(" -in ", writer->out);
		words_write(widget->frame->id, writer->out);
	}
	if (can_be_set(widget) && !widget->opaque)
		begin_command(writer, "widget_set", widget, NULL);
	if (can_be_set(widget))
		widget_data_write(widget->type, &widget->data, writer->out);
	write_appended(writer, widget);
	if (widget->expires_us != NEVER) {
		begin_command(writer, "widget_expire", widget, NULL);
		fprintf(writer->out, " %" PRId64, kept_ttl_ms(writer->scene, widget->expires_us));
	}
}

static void write_widgets(struct writer *writer, const struct widget_list *widgets)
{
	const struct widget *widget;

	TAILQ_FOREACH(widget, widgets, link) {
		write_widget(writer, widget);
		write_widgets(writer, &widget->children);
	}
}

static void write_screen(struct writer *writer, const struct screen *screen)
{
	fputs("screen_keep ", writer->out);
	words_write(screen->id, writer->out);
	fprintf(writer->out, " %" PRId64, kept_ttl_ms(writer->scene, screen->expires_us));
	write_widgets(writer, &screen->widgets);
	fputs("\nscreen_set ", writer->out);
	words_write(screen->id, writer->out);
	screen_options_write(screen, writer->out);
	fputc('\n', writer->out);
}

/* The one in view is written last, because the last to be made again comes to the front. */
static void write_screens(struct writer *writer, const struct screen_list *screens)
{
	const struct screen *visible = writer->scene->rotation.visible;
	const struct screen *last = TAILQ_LAST(screens, screen_list), *screen;

	if (!last)
		return;
	if (visible->priority == last->priority)
		last = visible;
	screen = last;
	do {
		screen = rotation_neighbour(screen, true);
		if (screen_is_kept(screen))
			write_screen(writer, screen);
	} while (screen != last);
}

char *state_encode(const struct scene *scene, int64_t wall_ms, size_t *size)
{
	char *text = NULL;
	struct writer writer = { open_memstream(&text, size), scene, ENCODING_AUTO };

	if (!writer.out)
		return NULL;
	fprintf(writer.out, MAGIC " %d %" PRId64 "\n", FORMAT_VERSION, wall_ms);
	index_each(&scene->kept.glyphs, write_glyph, writer.out);
	for (size_t priority = 0; priority < PRIORITY_COUNT; priority++)
		write_screens(&writer, &scene->rotation.by_priority[priority]);

	bool whole = fflush(writer.out) == 0 &&
		     fprintf(writer.out, TRAILER_FORMAT, hash_bytes(HASH_START, text, *size)) > 0 &&
		     !ferror(writer.out);

	whole &= fclose(writer.out) == 0;
	if (!whole)
		free(text);
	return whole ? text : NULL;
}

static bool has_checksum(const char *text, size_t size)
{
	char trailer[TRAILER_SIZE + 1];

	if (size < TRAILER_SIZE)
		return false;
	snprintf(trailer, sizeof(trailer), TRAILER_FORMAT,
		 hash_bytes(HASH_START, text, size - TRAILER_SIZE));
	return memcmp(text + size - TRAILER_SIZE, trailer, TRAILER_SIZE) == 0;
}

/* NULL if all is well. */
static const char *read_heading(char *line, bool intact, int64_t *saved_ms)
{
	struct words words;
	int64_t version;

	if (!words_split(line, &words) || words.count < 2 || strcmp(words.word[0], MAGIC) != 0 ||
	    value_whole(words.word[1], 10, &version))
		return "it is not a state file";
	if (version > FORMAT_VERSION)
		return "a newer glyphd wrote it";
	if (!intact || words.count != 3 || value_whole(words.word[2], 10, saved_ms) ||
	    *saved_ms < 0)
		return "it is damaged";
	return NULL;
}

static bool replay(struct scene *scene, char *lines, char problem[ERROR_SIZE])
{
	struct session session = { .scene = scene, .client = &scene->kept, .uses_kept = true };
	char error[ERROR_SIZE];

	problem[0] = '\0';
	for (size_t number = 2; lines && *lines; number++)
		if (!dispatch_muted(&session, strsep(&lines, "\n"), error) && !problem[0])
			snprintf(problem, ERROR_SIZE, "line %zu: %.200s", number, error);
	return !problem[0];
}

bool state_decode(struct scene *scene, char *text, size_t size, int64_t wall_ms,
		  char problem[ERROR_SIZE])
{
	const bool intact = has_checksum(text, size);
	int64_t saved_ms;

	if (intact)
		text[size - TRAILER_SIZE] = '\0';

	const char *fault = read_heading(strsep(&text, "\n"), intact, &saved_ms);

	if (fault) {
		snprintf(problem, ERROR_SIZE, "%s", fault);
		return false;
	}

	const bool whole = replay(scene, text, problem);

	/* A board with no clock may think that it is earlier now: then no time has passed. */
	kept_age(scene, MAX(0, wall_ms - saved_ms));
	return whole;
}
