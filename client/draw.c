/* glyph and image: the user's own dots. */
#include "commands.h"
#include "pbm.h"
#include "place.h"
#include "protocol/values.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FILE_SIZE_MAX = 4 << 20 };

/* Five dots, or a number. Rows pasted from C or Arduino code have a prefix and a comma. */
static unsigned parse_row(const char *text)
{
	const char *dots = text + (*text == 'B') + (strncmp(text, "0b", 2) ? 0 : 2);
	const size_t length = strcspn(dots, ",");
	char *end;

	if (length == CELL_WIDTH && strspn(dots, "0._- 1#*xX") == length) {
		unsigned row = 0;

		for (size_t i = 0; i < length; i++)
			row = row << 1 | (strchr("1#*xX", dots[i]) != NULL);
		return row;
	}

	const long number = strtol(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (end == text || end[*end == ','] || number < 0 || number > ALL_DOTS)
		fail(OUTCOME_USAGE,
		     "the row \"%s\" is neither five dots (.#.#. or 01010) nor a number from 0 to "
		     "31 (0x1f)",
		     text);
	return (unsigned)number;
}

void run_glyph(const struct request *request)
{
	const char *name = request->operands[0], *stand_in = request->options[OPTION_STAND_IN];
	const bool removes = request->options[OPTION_REMOVE];
	char hex[DOTS_HEX_LENGTH + 1];
	struct dots dots = { 0 };
	struct link link;

	if (removes == (request->operand_count > 1))
		fail(OUTCOME_USAGE,
		     "glyph takes NAME ROW... or --remove NAME; see glyphctl glyph --help");
	for (size_t i = 1; i <= CELL_HEIGHT && i < request->operand_count; i++)
		dots.rows[i - 1] = (uint8_t)parse_row(request->operands[i]);
	value_write_dots(hex, &dots);
	link_init(&link, request);
	link_open(&link);
	if (removes)
		link_send(&link, "glyph_forget %s", QUOTED(name));
	else
		link_send(&link, "glyph_keep %s %s %s", QUOTED(name), hex,
			  stand_in ? QUOTED(stand_in) : "");
	link_require(&link, link_await(&link));
}

static void load_picture(struct pbm *picture, const char *path)
{
	static uint8_t bytes[FILE_SIZE_MAX];
	FILE *file = strcmp(path, "-") ? fopen(path, "rbe") : stdin;
	const size_t size = file ? fread(bytes, 1, sizeof(bytes), file) : 0;

	if (!file || ferror(file))
		fail(OUTCOME_USAGE, "cannot read %s: %s", path, strerror(errno));
	fclose(file);
	if (size == sizeof(bytes))
		fail(OUTCOME_USAGE, "%s is far larger than any display; scale it down", path);

	const char *problem = pbm_parse(picture, bytes, size);

	if (problem)
		fail(OUTCOME_USAGE, "%s is not a PBM picture: %s", path, problem);
}

static char *append_cell(char *hex, const struct pbm *picture, unsigned col, unsigned row)
{
	struct dots dots = { 0 };

	for (unsigned y = 0; y < CELL_HEIGHT; y++)
		for (unsigned x = col * CELL_WIDTH; x < (col + 1) * CELL_WIDTH; x++)
			dots.rows[y] = (uint8_t)(dots.rows[y] << 1 |
						 picture->black[row * CELL_HEIGHT + y][x]);
	return value_write_dots(hex, &dots);
}

void run_image(const struct request *request)
{
	struct place place = place_from(request);
	char hex[ROWS_MAX * COLS_MAX * DOTS_HEX_LENGTH + 1] = "", *end = hex;
	struct pbm picture;
	struct link link;

	if (place.bottom >= place.top + ROWS_MAX)
		fail(OUTCOME_USAGE, "a picture has at most %d rows", ROWS_MAX);
	link_init(&link, request);
	load_picture(&picture, request->operands[0]);
	link_open_display(&link);
	place_settle(&place, &link,
		     MIN((picture.height + CELL_HEIGHT - 1) / CELL_HEIGHT,
			 place_rows_left(&place, &link)));

	const unsigned rows = place.bottom - place.top + 1;

	if (picture.width > link.cols * CELL_WIDTH || picture.height > rows * CELL_HEIGHT)
		note("the picture has %ux%u dots, of which the top left %ux%u fit", picture.width,
		     picture.height, link.cols * CELL_WIDTH, rows * CELL_HEIGHT);
	for (unsigned row = 0; row < rows; row++)
		for (unsigned col = 0; col < link.cols; col++)
			end = append_cell(end, &picture, col, row);
	place_show_box(&place, &link, "image", hex);
}
