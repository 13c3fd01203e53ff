/* Draws icons, the heartbeat, clients' pictures and the cursor. */
#include "glyph/typeface.h"
#include "render/draw.h"

#include <string.h>

enum { HEART_OPEN_FRAMES = 1 << 0 | 1 << 2, HEARTBEAT_FRAMES = 8, MEDIUM_SHADE = 0x2592 };

static struct cell icon_cell(const struct icon *icon, enum cell_kind kind)
{
	return (struct cell){ kind, icon->letter, icon->dots, icon->stand_in };
}

/* The cells keep the icon's ASCII for snapshots. Two tall cells have room for a large icon. */
static void draw_picture_of(const struct canvas *canvas, int x, int y, const struct icon *icon)
{
	const struct box box = { x, y, x + (int)strlen(icon->ascii) - 1, y };
	struct pixels pixels = { 0 };

	canvas_ascii(canvas, x, y, icon->ascii);
	typeface_draw_in_cells(&pixels, typeface_of_cells(&canvas->scene->display.grid),
			       icon->picture, NULL, dots_of_box(canvas, box));
	dots_put(canvas, box, &pixels);
}

void draw_icon_at(const struct canvas *canvas, int x, int y, const char *name)
{
	const struct icon *icon = icon_find(name);

	if (icon && icon->letter)
		canvas_put(canvas, x, y, icon_cell(icon, icon->stand_in ? CELL_ICON : CELL_LETTER));
	else if (icon && canvas->scene->display.grid.height)
		draw_picture_of(canvas, x, y, icon);
	else
		canvas_ascii(canvas, x, y, icon ? icon->ascii : "?");
}

void draw_icon(const struct canvas *canvas, const struct widget *widget)
{
	const struct widget_data *data = &widget->data;
	const struct glyph *glyph = glyphs_find(canvas->owner, data->text->source);

	if (glyph)
		canvas_put(canvas, data->box.left, data->box.top, line_glyph_cell(glyph));
	else
		draw_icon_at(canvas, data->box.left, data->box.top, data->text->source);
}

void draw_heartbeat(const struct canvas *canvas)
{
	const bool open = motion_pattern(canvas, HEART_OPEN_FRAMES, HEARTBEAT_FRAMES);
	const struct icon *heart = icon_find(open ? "HEART_OPEN" : "HEART_FILLED");
	struct dot_box gap =
		dots_of_box(canvas, (struct box){ canvas->width, 1, canvas->width, 1 });

	canvas_put(canvas, canvas->width, 1, icon_cell(heart, CELL_HEARTBEAT));
	/* On a pixel display, the heart keeps clear of a title's blocks. */
	gap.left -= 2;
	dots_copy(&canvas->frame->pixels, &(struct pixels){ 0 }, gap);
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

	for (int at = 0; image && at < (int)image->count; at++)
		canvas_put(canvas, box->left + at % box_width(box), box->top + at / box_width(box),
			   image_cell(image->parts[at].cell));
}

/* Returns the cell whose top left dot is at these coordinates of a bitmap. */
static struct cell bitmap_cell(const struct image *image, int left, int top)
{
	struct dots dots = { 0 };

	for (int x = 0; x < CELL_WIDTH && left + x < (int)image->count; x++)
		for (int y = 0; y < CELL_HEIGHT; y++)
			if (image->parts[left + x].column & pixels_span(top + y, top + y + 1))
				dots.rows[y] |= (uint8_t)(1U << (CELL_WIDTH - 1 - x));
	return image_cell(dots);
}

void draw_bitmap(const struct canvas *canvas, const struct widget *widget)
{
	const struct box *box = &widget->data.box, visible = canvas_visible(canvas, *box);
	const struct image *image = widget->data.image;
	const struct pixel_grid *grid = &canvas->scene->display.grid;
	const int across = grid->height ? grid->cell_width : CELL_WIDTH;
	const int down = grid->height ? grid->cell_height : CELL_HEIGHT;

	for (int y = visible.top; image && y <= visible.bottom; y++)
		for (int x = visible.left; x <= visible.right; x++)
			canvas_put(canvas, x, y,
				   bitmap_cell(image, (x - box->left) * across,
					       (y - box->top) * down));
	if (!image || !grid->height)
		return;

	const struct dot_box area = dots_with_margins(canvas, *box);
	struct pixels pixels = { 0 };

	for (int x = MAX(0, area.left); x < MIN(grid->width, area.left + (int)image->count); x++)
		pixels.columns[x] = pixels_lower(image->parts[x - area.left].column, area.top);
	dots_put(canvas, *box, &pixels);
}

enum { CURSOR_LIT_FRAMES = 1 << 2 | 1 << 3, CURSOR_FRAMES = 4 };

/* Uses the controller's own cursor if it may, and otherwise draws a cursor as LCDd does. */
void draw_cursor(const struct canvas *canvas, int x, int y, enum cursor_style style)
{
	static const enum cursor_shape shapes[CURSOR_STYLE_COUNT] = {
		[CURSOR_ON] = CURSOR_LINE_AND_BLINK,
		[CURSOR_UNDER] = CURSOR_LINE,
		[CURSOR_BLOCK] = CURSOR_BLINK,
	};
	const struct scene *scene = canvas->scene;

	if (style == CURSOR_OFF || !canvas_shows(canvas, (struct box){ x, y, x, y }))
		return;
	if (!scene->settings.drawn_cursor && scene->display.has_cursor)
		canvas->frame->cursor =
			(struct cursor){ shapes[style], (unsigned)x - 1, (unsigned)y - 1 };
	else if (motion_pattern(canvas, CURSOR_LIT_FRAMES, CURSOR_FRAMES))
		canvas_put(canvas, x, y,
			   letter_cell(style == CURSOR_UNDER ? '_' : LETTER_FULL_BLOCK));
}
