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

static void invert(struct pbm *picture)
{
	for (unsigned y = 0; y < MIN(picture->height, PBM_HEIGHT_MAX); y++)
		for (unsigned x = 0; x < MIN(picture->width, PBM_WIDTH_MAX); x++)
			picture->black[y][x] = !picture->black[y][x];
}

/* Returns how much of the room stays empty to the left of a picture of this width. */
static unsigned indent_of(const char *align, unsigned width, unsigned room)
{
	if (width >= room || strcmp(align, "left") == 0)
		return 0;
	return strcmp(align, "right") == 0 ? room - width : (room - width) / 2;
}

static struct dots cell_of(const struct pbm *picture, unsigned col, unsigned row)
{
	struct dots dots = { 0 };

	for (unsigned y = 0; y < CELL_HEIGHT; y++)
		for (unsigned x = col * CELL_WIDTH; x < (col + 1) * CELL_WIDTH; x++)
			dots.rows[y] = (uint8_t)(dots.rows[y] << 1 |
						 picture->black[row * CELL_HEIGHT + y][x]);
	return dots;
}

static void note_cut(const struct pbm *picture, unsigned width, unsigned height)
{
	if (picture->width > width || picture->height > height)
		cli_note("the picture has %ux%u dots, of which the top left %ux%u fit",
			 picture->width, picture->height, width, height);
}

/* The picture is aligned by whole cells, so that it needs no more glyphs than at the left. */
static void put_in_cells(const struct place *place, struct server *server,
			 const struct pbm *picture, const char *align)
{
	char hex[ROWS_MAX * COLS_MAX * DOTS_HEX_LENGTH + 1] = "", *end = hex;
	const unsigned cols = place->right - MAX(place->left, 1) + 1;
	const unsigned rows = place->bottom - place->top + 1;
	const unsigned indent = indent_of(align, howmany(picture->width, CELL_WIDTH), cols);

	note_cut(picture, cols * CELL_WIDTH, rows * CELL_HEIGHT);
	for (unsigned row = 0; row < rows; row++) {
		for (unsigned col = 0; col < cols; col++) {
			const struct dots dots = col < indent ? (struct dots){ 0 }
							      : cell_of(picture, col - indent, row);

			end = value_write_dots(end, &dots);
		}
	}
	place_put_box(place, server, "image", hex);
}

/*
 * Returns the dots from the first to the last of the display's `count` rows or columns. The margins
 * round the text count as part of the outermost ones.
 */
static unsigned dots_between(unsigned first, unsigned last, unsigned count, unsigned cell_dots,
			     unsigned glass_dots)
{
	const unsigned margin = (glass_dots - count * cell_dots) / 2;

	return (last - first + 1) * cell_dots + (first == 1 ? margin : 0) +
	       (last == count ? margin : 0);
}

static void put_in_pixels(const struct place *place, struct server *server,
			  const struct pbm *picture, const char *align)
{
	const unsigned across = dots_between(MAX(place->left, 1), place->right, server->cols,
					     server->col_width, server->pixel_width);
	const unsigned down = dots_between(place->top, place->bottom, server->rows,
					   server->row_height, server->pixel_height);
	const unsigned width = MIN(across, server->pixel_width);
	const unsigned indent = indent_of(align, picture->width, width);
	char hex[PIXELS_WIDTH_MAX * PIXEL_COLUMN_HEX_LENGTH + 1], *end = hex;

	note_cut(picture, width, MIN(down, PIXELS_HEIGHT_MAX));
	for (unsigned x = 0; x < MIN(indent + picture->width, width); x++) {
		uint64_t column = 0;

		for (unsigned y = 0; x >= indent && y < PIXELS_HEIGHT_MAX; y++)
			column |= (uint64_t)picture->black[y][x - indent] << y;
		end = value_write_column(end, column);
	}
	place_put_box(place, server, "bitmap", hex);
}

static void run(const struct args *args)
{
	struct place place = place_from(args);
	const char *align = place_alignment(args);
	struct pbm picture;
	struct server server;

	if (place.bottom >= place.top + ROWS_MAX)
		cli_fail(EXIT_USAGE, "a picture has at most %d rows", ROWS_MAX);
	server_init(&server, args);
	load_picture(&picture, args->operands[0]);
	if (args->options[OPTION_INVERT])
		invert(&picture);
	server_open_display(&server);
	server_require_version(server.can_place, "images");

	const unsigned rows =
		howmany(picture.height, server.has_pixels ? server.row_height : CELL_HEIGHT);

	place_set_height(&place, &server, MIN(rows, MAX(server.rows, place.top) - place.top + 1));
	/*
	 * The picture is cut to this display's width, so its box must not grow with a wider
	 * display.
	 */
	if (!place.right || (place.left <= server.cols && place.right > server.cols))
		place.right = server.cols;
	place_begin(&place, &server);
	place_prepare_screen(&place, &server);
	if (server.has_pixels)
		put_in_pixels(&place, &server, &picture, align);
	else
		put_in_cells(&place, &server, &picture, align);
	server_require(&server, server_commit(&server));
}

const struct command command_image = {
	.name = "image",
	.operands = "FILE.pbm",
	.summary = "Show a picture, on a pixel OLED or a WS0010 in graphic mode",
	.details = "Black dots are lit. A FILE of - is standard input.\n",
	.examples = "  glyphctl image logo.pbm\n"
		    "  glyphctl image --cols 1-6 --align center icon.pbm\n"
		    "  convert logo.png -background white -flatten -resize 128x64 pbm:- | glyphctl "
		    "image -\n",
	.options = PLACE_OPTIONS | OPTION_BIT(COLS) | OPTION_BIT(ALIGN) | OPTION_BIT(INVERT),
	.fewest_operands = 1,
	.most_operands = 1,
	.run = run,
};
