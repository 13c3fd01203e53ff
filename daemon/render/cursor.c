/* The cursor: the controller's own, or one drawn as LCDd draws it. */
#include "render/draw.h"
#include "render/motion.h"

enum { CURSOR_LIT_FRAMES = 1 << 2 | 1 << 3, CURSOR_FRAMES = 4 };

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
	if (!scene->settings.drawn_cursor && !scene->graphic)
		canvas->frame->cursor =
			(struct cursor){ shapes[style], (unsigned)x - 1, (unsigned)y - 1 };
	else if (motion_pattern(canvas, CURSOR_LIT_FRAMES, CURSOR_FRAMES))
		canvas_put(canvas, x, y,
			   letter_cell(style == CURSOR_UNDER ? '_' : LETTER_FULL_BLOCK));
}
