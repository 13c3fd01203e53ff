/* Writes the lines that go to a client: replies, events, and pictures of the glass. */
#include "common/values.h"
#include "protocol/session.h"

#include <inttypes.h>
#include <string.h>

enum { REPLY_SIZE = 2 * LINE_SIZE };

/* Joins prefix, text and a newline, with line breaks in the text escaped. Returns the size. */
static size_t make_line(char line[REPLY_SIZE], const char *prefix, const char *text)
{
	size_t size = (size_t)(stpcpy(line, prefix) - line);

	for (; *text && size + 2 < REPLY_SIZE; text++) {
		if (*text == '\n' || *text == '\r') {
			line[size++] = '\\';
			line[size++] = *text == '\n' ? 'n' : 'r';
		} else {
			line[size++] = *text;
		}
	}
	line[size++] = '\n';
	return size;
}

static void send_line(struct session *session, const char *prefix, const char *text)
{
	char line[REPLY_SIZE];

	if (!session->muted_error)
		session->host->reply(session->context, line, make_line(line, prefix, text));
}

enum outcome reply_line(struct session *session, const char *format, ...)
{
	char text[REPLY_SIZE];

	FORMAT_INTO(text, format);
	send_line(session, "", text);
	return ANSWERED;
}

enum outcome reply_error(struct session *session, const char *format, ...)
{
	char text[ERROR_SIZE];

	FORMAT_INTO(text, format);
	if (session->muted_error && !session->muted_error[0])
		memcpy(session->muted_error, text, strlen(text) + 1);
	if (!session->muted_error)
		session_log_refusal(session, text);
	send_line(session, "huh? ", text);
	return ANSWERED;
}

void reply_words(struct session *session, const char *const *words)
{
	/* Each word is cut short, so that a client can read the line however long a name is. */
	char word[LINE_SIZE / 8], line[REPLY_SIZE];
	size_t size = 0;

	for (; *words && size + QUOTED_SIZE(sizeof(word)) < sizeof(line); words++) {
		snprintf(word, sizeof(word), "%s", *words);
		if (size)
			line[size++] = ' ';
		size += words_quote(line + size, word);
	}
	line[size] = '\0';
	send_line(session, "", line);
}

enum outcome reply_refusal(struct session *session, enum refusal refusal)
{
	static const struct {
		const char *what;
		int limit;
	} limits[] = {
		[REFUSED_SCREENS] = { "screens", SCREENS_MAX },
		[REFUSED_KEPT_SCREENS] = { "kept screens", KEPT_SCREENS_MAX },
		[REFUSED_KEPT_ID] = { "bytes in a kept name", KEPT_ID_BYTES_MAX },
		[REFUSED_PUT_ROWS] = { "rows", PUT_ROWS_MAX },
		[REFUSED_WIDGETS] = { "widgets on a screen", WIDGETS_MAX },
		[REFUSED_MENU_ITEMS] = { "menu items", MENU_ITEMS_MAX },
		[REFUSED_NESTING] = { "levels of nesting", NESTING_MAX },
		[REFUSED_GLYPHS] = { "glyphs", GLYPHS_MAX },
		[REFUSED_KEYS] = { "keys", KEY_CLAIMS_MAX },
	};

	if (refusal == ACCEPTED)
		return SUCCEEDED;
	if (refusal == REFUSED_MEMORY)
		return reply_error(session,
				   "Out of memory: remove screens, widgets or menu items first");
	return reply_error(session, "Too many %s: the limit is %d", limits[refusal].what,
			   limits[refusal].limit);
}

void session_on_event(void *context, const char *event)
{
	struct session *session = context;
	char line[REPLY_SIZE];

	session->host->event(session->context, line, make_line(line, "", event),
			     session->in_command);
}

void session_report(struct session *session, const char *name, const char *value)
{
	reply_words(session, (const char *[]){ "status", name, value, NULL });
}

void session_report_count(struct session *session, const char *name, uint64_t count)
{
	reply_line(session, "status %s %" PRIu64, name, count);
}

enum {
	ROW_TEXT_SIZE = COLS_MAX * LETTER_UTF8_SIZE,
	HEADING_SIZE = 80,
	ROW_SIZE = HEADING_SIZE + QUOTED_SIZE(ROW_TEXT_SIZE) + COLS_MAX * DOTS_HEX_LENGTH,
	PIXELS_SIZE = HEADING_SIZE + PIXELS_WIDTH_MAX * PIXEL_COLUMN_HEX_LENGTH,
};

static char *write_row(char *out, const struct glass *glass, unsigned row)
{
	char text[ROW_TEXT_SIZE] = "", *end = text;

	for (unsigned col = 0; col < glass->cols; col++)
		end += letter_to_utf8(glass->cells[row][col].letter, end);
	out += snprintf(out, HEADING_SIZE, "row %u ", row + 1);
	out += words_quote(out, text);
	*out++ = ' ';
	for (unsigned col = 0; col < glass->cols; col++)
		out = value_write_dots(out, &glass->cells[row][col].dots);
	*out++ = '\n';
	return out;
}

static char *write_pixels(char *out, const struct pixels *pixels, const struct pixel_grid *grid)
{
	out += snprintf(out, HEADING_SIZE, "pixels %d %d ", grid->width, grid->height);
	for (int x = 0; x < grid->width; x++)
		out = value_write_column(out, pixels->columns[x]);
	*out++ = '\n';
	return out;
}

void session_send_glass(struct session *session, const struct glass *glass, bool as_answer)
{
	const struct capabilities *display = &session->scene->display;
	char lines[2 * HEADING_SIZE + PIXELS_SIZE + ROWS_MAX * ROW_SIZE], *end = lines;

	end += snprintf(end, HEADING_SIZE, "glass %u %u %s %s %s %u %u %s %s\n", glass->cols,
			glass->rows, light_names[glass->backlight], glass->powered ? "on" : "off",
			cursor_shape_names[glass->cursor.shape], glass->cursor.col + 1,
			glass->cursor.row + 1, display->graphic ? "graphic" : "text",
			display->self_lit ? "oled" : "lcd");
	if (display->grid.height)
		end = write_pixels(end, &glass->pixels, &display->grid);
	for (unsigned row = 0; row < glass->rows; row++)
		end = write_row(end, glass, row);
	if (as_answer)
		end = stpcpy(end, "success\n");
	/* The picture is sent in one piece, so that a client that lags gets all of it or none. */
	session->host->reply(session->context, lines, (size_t)(end - lines));
}
