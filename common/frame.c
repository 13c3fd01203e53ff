#include "common/frame.h"

const char *const light_names[LIGHT_COUNT] = {
	"off", "red", "green", "yellow", "blue", "magenta", "cyan", "white",
};

const char *const cursor_shape_names[CURSOR_SHAPE_COUNT] = { "none", "line", "blink", "both" };

/*
 * Unicode's lower blocks count up from LOWER_EIGHTH. Its left blocks follow the full block, each an
 * eighth narrower than the last.
 */
enum { LOWER_EIGHTH = 0x2581, EIGHTHS = 8 };

static struct cell bar_cell(letter_t letter, int filled, int whole)
{
	if (filled <= 0 || filled >= whole)
		return (struct cell){ .letter = filled > 0 ? LETTER_FULL_BLOCK : ' ' };
	return (struct cell){ .kind = CELL_BAR,
			      .letter = letter,
			      .stand_in = 2 * filled >= whole ? LETTER_FULL_BLOCK : ' ' };
}

struct cell cell_bar_right(int dots)
{
	const int eighths = (dots * EIGHTHS + CELL_WIDTH / 2) / CELL_WIDTH;
	struct cell cell =
		bar_cell(LETTER_FULL_BLOCK + (letter_t)(EIGHTHS - eighths), dots, CELL_WIDTH);

	for (size_t row = 0; cell.kind == CELL_BAR && row < CELL_HEIGHT; row++)
		cell.dots.rows[row] = ALL_DOTS & ~(ALL_DOTS >> dots);
	return cell;
}

struct cell cell_bar_up(int dots)
{
	struct cell cell = bar_cell(LOWER_EIGHTH + (letter_t)dots - 1, dots, CELL_HEIGHT);

	for (int row = CELL_HEIGHT - dots; cell.kind == CELL_BAR && row < CELL_HEIGHT; row++)
		cell.dots.rows[row] = ALL_DOTS;
	return cell;
}

struct pixel_grid pixel_grid_fit(int width, int height, int cols, int rows)
{
	const int room = height / (rows * CELL_HEIGHT);
	const int across = MIN(room, width / (cols * CELL_PITCH));
	/* A cell is at most twice its usual height, since rows further apart read badly. */
	const int down = MIN(room, 2 * across);

	return (struct pixel_grid){
		.width = width,
		.height = height,
		.left = (width - cols * across * CELL_PITCH) / 2,
		.top = (height - rows * down * CELL_HEIGHT) / 2,
		.cell_width = across * CELL_PITCH,
		.cell_height = down * CELL_HEIGHT,
	};
}

struct dot_box pixel_grid_add_margins(const struct pixel_grid *grid, struct dot_box box)
{
	return (struct dot_box){
		box.left == grid->left ? 0 : box.left,
		box.top == grid->top ? 0 : box.top,
		box.right == grid->width - grid->left ? grid->width : box.right,
		box.bottom == grid->height - grid->top ? grid->height : box.bottom,
	};
}

void frame_clear(struct frame *frame, unsigned cols, unsigned rows)
{
	*frame = (struct frame){ .cols = cols, .rows = rows };
	for (unsigned row = 0; row < rows; row++)
		for (unsigned col = 0; col < cols; col++)
			frame->cells[row][col].letter = ' ';
}

void glass_copy_frame(struct glass *glass, const struct frame *frame)
{
	glass->pixels = frame->pixels;
	for (unsigned row = 0; row < frame->rows; row++)
		for (unsigned col = 0; col < frame->cols; col++)
			glass->cells[row][col] = (struct glass_cell){ frame->cells[row][col].letter,
								      frame->cells[row][col].dots };
}
