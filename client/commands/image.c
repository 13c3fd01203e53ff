#include "client/commands.h"
#include "client/pbm.h"
#include "client/place.h"
#include "common/file.h"
#include "common/values.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { FILE_SIZE_MAX = 4 << 20 };

static void load_picture(struct pbm *picture, const char *path)
{
	size_t size;
	char *bytes = file_read(strcmp(path, "-") ? path : NULL, FILE_SIZE_MAX, &size);

	if (!bytes && errno == EFBIG)
		cli_fail(EXIT_USAGE, "%s is far larger than any display; scale it down", path);
	if (!bytes)
		cli_fail(EXIT_USAGE, "cannot read %s: %s", path, strerror(errno));

	const char *problem = pbm_parse(picture, (const uint8_t *)bytes, size);

	free(bytes);
	if (problem)
		cli_fail(EXIT_USAGE, "%s is not a PBM picture: %s", path, problem);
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

static void run(const struct args *args)
{
	struct place place = place_from(args);
	char hex[PBM_ROWS_MAX * COLS_MAX * DOTS_HEX_LENGTH + 1] = "", *end = hex;
	struct pbm picture;
	struct server server;

	if (place.bottom >= place.top + PBM_ROWS_MAX)
		cli_fail(EXIT_USAGE, "a picture has at most %d rows", PBM_ROWS_MAX);
	server_init(&server, args);
	load_picture(&picture, args->operands[0]);
	server_open_display(&server);
	place_set_height(&place, &server,
			 MIN((picture.height + CELL_HEIGHT - 1) / CELL_HEIGHT,
			     place_rows_left(&place, &server)));

	const unsigned rows = place.bottom - place.top + 1;

	if (picture.width > server.cols * CELL_WIDTH || picture.height > rows * CELL_HEIGHT)
		cli_note("the picture has %ux%u dots, of which the top left %ux%u fit",
			 picture.width, picture.height, server.cols * CELL_WIDTH,
			 rows * CELL_HEIGHT);
	for (unsigned row = 0; row < rows; row++)
		for (unsigned col = 0; col < server.cols; col++)
			end = append_cell(end, &picture, col, row);
	place_show_box(&place, &server, "image", hex);
}

const struct command command_image = {
	.name = "image",
	.operands = "FILE.pbm",
	.summary = "Show a picture, on a WS0010 in graphic mode",
	.details = "Black dots are lit. A FILE of - is standard input.\n",
	.examples = "  glyphctl image logo.pbm\n"
		    "  convert logo.png -resize 100x16 pbm:- | glyphctl image -\n",
	.options = PLACE_OPTIONS,
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run,
};
