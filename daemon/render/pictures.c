/* Icons, the heartbeat, and clients' pictures. */
#include "render/draw.h"
#include "render/motion.h"
#include "render/strip.h"

enum { HEART_OPEN_FRAMES = 1 << 0 | 1 << 2, HEARTBEAT_FRAMES = 8, MEDIUM_SHADE = 0x2592 };

/* An icon is a cell, or else ASCII. */
static const struct {
	struct cell cell;
	char ascii[3];
} icons[ICON_UNKNOWN + 1] = {
	[ICON_BLOCK_FILLED] = { .cell = { .letter = LETTER_FULL_BLOCK } },
	[ICON_HEART_OPEN] = { .cell = { CELL_ICON,
					0x2661,
					{ { 0, 10, 21, 17, 17, 10, 4, 0 } },
					'-' } },
	[ICON_HEART_FILLED] = { .cell = { CELL_ICON,
					  0x2665,
					  { { 0, 10, 31, 31, 31, 14, 4, 0 } },
					  '#' } },
	[ICON_ARROW_UP] = { .cell = { CELL_ICON, 0x2191, { { 4, 14, 21, 4, 4, 4, 4, 0 } }, '^' } },
	[ICON_ARROW_DOWN] = { .cell = { CELL_ICON,
					0x2193,
					{ { 4, 4, 4, 4, 21, 14, 4, 0 } },
					'v' } },
	[ICON_ARROW_LEFT] = { .cell = { .letter = 0x2190 } },
	[ICON_ARROW_RIGHT] = { .cell = { .letter = 0x2192 } },
	[ICON_CHECKBOX_OFF] = { .cell = { CELL_ICON,
					  0x2610,
					  { { 0, 31, 17, 17, 17, 31, 0, 0 } },
					  'N' } },
	[ICON_CHECKBOX_ON] = { .cell = { CELL_ICON,
					 0x2611,
					 { { 0, 31, 31, 31, 31, 31, 0, 0 } },
					 'Y' } },
	[ICON_CHECKBOX_GRAY] = { .cell = { CELL_ICON,
					   0x25a3,
					   { { 0, 31, 17, 21, 17, 31, 0, 0 } },
					   'o' } },
	[ICON_SELECTOR_AT_LEFT] = { .ascii = ">" },
	[ICON_SELECTOR_AT_RIGHT] = { .ascii = "<" },
	[ICON_ELLIPSIS] = { .ascii = "_" },
	[ICON_STOP] = { .ascii = "[]" },
	[ICON_PAUSE] = { .ascii = "||" },
	[ICON_PLAY] = { .ascii = "> " },
	[ICON_PLAYR] = { .ascii = "< " },
	[ICON_FF] = { .ascii = ">>" },
	[ICON_FR] = { .ascii = "<<" },
	[ICON_NEXT] = { .ascii = ">|" },
	[ICON_PREV] = { .ascii = "|<" },
	[ICON_REC] = { .ascii = "()" },
	[ICON_UNKNOWN] = { .ascii = "?" },
};

void draw_icon_at(const struct canvas *canvas, int x, int y, enum icon icon)
{
	if (icons[icon].cell.letter)
		canvas_put(canvas, x, y, icons[icon].cell);
	else
		canvas_ascii(canvas, x, y, icons[icon].ascii);
}

void draw_icon(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct glyph *glyph = glyphs_find(canvas->owner, data->text->source);

	if (glyph)
		canvas_put(canvas, data->box.left, data->box.top, glyph_cell(glyph));
	else
		draw_icon_at(canvas, data->box.left, data->box.top,
			     icon_by_name(data->text->source));
}

void draw_heartbeat(const struct canvas *canvas)
{
	const bool open = motion_pattern(canvas, HEART_OPEN_FRAMES, HEARTBEAT_FRAMES);
	struct cell cell = icons[open ? ICON_HEART_OPEN : ICON_HEART_FILLED].cell;

	cell.kind = CELL_HEARTBEAT;
	canvas_put(canvas, canvas->width, 1, cell);
}

static struct cell image_cell(struct dots dots)
{
	int lit = 0;

	for (size_t row = 0; row < CELL_HEIGHT; row++)
		lit += __builtin_popcount(dots.rows[row]);
	if (lit == 0 || lit == CELL_WIDTH * CELL_HEIGHT)
		return letter_cell(lit ? LETTER_FULL_BLOCK : ' ');
	return (struct cell){ CELL_GLYPH, MEDIUM_SHADE, dots,
			      2 * lit >= CELL_WIDTH * CELL_HEIGHT ? LETTER_FULL_BLOCK : ' ' };
}

void draw_image(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box;
	const struct image *image = widget->data.image;

	for (int at = 0; image && at < (int)image->cell_count; at++)
		canvas_put(canvas, box->left + at % box_width(box), box->top + at / box_width(box),
			   image_cell(image->cells[at]));
}
