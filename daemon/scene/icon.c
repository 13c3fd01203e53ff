#include "scene/icon.h"

#include <strings.h>

static const struct icon icons[] = {
	{ "HEART_OPEN", .cell = { CELL_ICON, U'♡', { { 0, 10, 21, 17, 17, 10, 4 } }, '-' } },
	{ "HEART_FILLED", .cell = { CELL_ICON, U'♥', { { 0, 10, 31, 31, 31, 14, 4 } }, '#' } },
	{ "ARROW_UP", .cell = { CELL_ICON, U'↑', { { 4, 14, 21, 4, 4, 4, 4 } }, '^' } },
	{ "ARROW_DOWN", .cell = { CELL_ICON, U'↓', { { 4, 4, 4, 4, 21, 14, 4 } }, 'v' } },
	{ "CHECKBOX_OFF", .cell = { CELL_ICON, U'☐', { { 0, 31, 17, 17, 17, 31 } }, 'N' } },
	{ "CHECKBOX_ON", .cell = { CELL_ICON, U'☑', { { 0, 31, 31, 31, 31, 31 } }, 'Y' } },
	{ "CHECKBOX_GRAY", .cell = { CELL_ICON, U'▣', { { 0, 31, 17, 21, 17, 31 } }, 'o' } },
	{ "BLOCK_FILLED", .cell.letter = LETTER_FULL_BLOCK },
	{ "ARROW_LEFT", .cell.letter = U'←' },
	{ "ARROW_RIGHT", .cell.letter = U'→' },
	{ "SELECTOR_AT_LEFT", .ascii = ">" },
	{ "SELECTOR_AT_RIGHT", .ascii = "<" },
	{ "ELLIPSIS", .ascii = "_" },
	{ "STOP", .ascii = "[]" },
	{ "PAUSE", .ascii = "||" },
	{ "PLAY", .ascii = "> " },
	{ "PLAYR", .ascii = "< " },
	{ "FF", .ascii = ">>" },
	{ "FR", .ascii = "<<" },
	{ "NEXT", .ascii = ">|" },
	{ "PREV", .ascii = "|<" },
	{ "REC", .ascii = "()" },
};

const struct icon *icon_find(const char *name)
{
	for (size_t i = 0; i < COUNT_OF(icons); i++)
		if (strcasecmp(name, icons[i].name) == 0)
			return &icons[i];
	return NULL;
}
