/* The image command, which shows a PBM picture. */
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

static void note_cut(const struct pbm *picture, unsigned width, unsigned height)
{
	if (picture->width > width || picture->height > height)
		cli_note("the picture has %ux%u dots, of which the top left %ux%u fit",
			 picture->width, picture->height, width, height);
}

static void put_in_cells(struct place *place, struct server *server, const struct pbm *picture)
{
	char hex[PBM_ROWS_MAX * COLS_MAX * DOTS_HEX_LENGTH + 1] = "", *end = hex;
	const unsigned rows = place->bottom - place->top + 1;

	note_cut(picture, server->cols * CELL_WIDTH, rows * CELL_HEIGHT);
	for (unsigned row = 0; row < rows; row++)
		for (unsigned col = 0; col < server->cols; col++)
			end = append_cell(end, picture, col, row);
	place_put_box(place, server, "image", hex);
}

/* The margins above and below the text count as part of the display's first and last rows. */
static void put_in_pixels(struct place *place, struct server *server, const struct pbm *picture)
{
	const unsigned margin = (server->pixel_height - server->rows * server->row_height) / 2;
	const unsigned height = (place->bottom - place->top + 1) * server->row_height +
				(place->top == 1 ? margin : 0) +
				(place->bottom == server->rows ? margin : 0);
	char hex[PIXELS_WIDTH_MAX * PIXEL_COLUMN_HEX_LENGTH + 1], *end = hex;

	note_cut(picture, server->pixel_width, MIN(PIXELS_HEIGHT_MAX, height));
	for (unsigned x = 0; x < MIN(picture->width, server->pixel_width); x++) {
		uint64_t column = 0;

		for (unsigned y = 0; y < PIXELS_HEIGHT_MAX; y++)
			column |= (uint64_t)picture->black[y][x] << y;
		end = value_write_column(end, column);
	}
	place_put_box(place, server, "bitmap", hex);
}

static void run(const struct args *args)
{
	struct place place = place_from(args);
	struct pbm picture;
	struct server server;

	if (place.bottom >= place.top + PBM_ROWS_MAX)
		cli_fail(EXIT_USAGE, "a picture has at most %d rows", PBM_ROWS_MAX);
	server_init(&server, args);
	load_picture(&picture, args->operands[0]);
	server_open_display(&server);
	server_require_version(server.can_place, "images");

	const unsigned rows =
		howmany(picture.height, server.has_pixels ? server.row_height : CELL_HEIGHT);

	/*
	 * The picture is cut to this display's width, so its box must not grow with a wider
	 * display.
	 */
	place.right = server.cols;
	place_set_height(&place, &server, MIN(rows, MAX(server.rows, place.top) - place.top + 1));
	place_begin(&place, &server);
	place_prepare_screen(&place, &server);
	if (server.has_pixels)
		put_in_pixels(&place, &server, &picture);
	else
		put_in_cells(&place, &server, &picture);
	server_require(&server, server_commit(&server));
}

const struct command command_image = {
	.name = "image",
	.operands = "FILE.pbm",
	.summary = "Show a picture, on a pixel OLED or a WS0010 in graphic mode",
	.details = "Black dots are lit. A FILE of - is standard input.\n",
	.examples = "  glyphctl image logo.pbm\n"
		    "  convert logo.png -background white -flatten -resize 128x64 pbm:- | glyphctl "
		    "image -\n",
	.options = PLACE_OPTIONS,
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run,
};
