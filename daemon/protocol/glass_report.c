/* The glass, as the lines that snapshot and watch send. */
#include "common/values.h"
#include "protocol/session.h"

#include <string.h>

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
	/* In one piece, so that a client that has fallen behind misses all of it or none. */
	session->host->reply(session->context, lines, (size_t)(end - lines));
}
