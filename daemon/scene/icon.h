/* LCDproc's icons. */
#pragma once

enum icon {
	ICON_BLOCK_FILLED,
	ICON_HEART_OPEN,
	ICON_HEART_FILLED,
	ICON_ARROW_UP,
	ICON_ARROW_DOWN,
	ICON_ARROW_LEFT,
	ICON_ARROW_RIGHT,
	ICON_CHECKBOX_OFF,
	ICON_CHECKBOX_ON,
	ICON_CHECKBOX_GRAY,
	ICON_SELECTOR_AT_LEFT,
	ICON_SELECTOR_AT_RIGHT,
	ICON_ELLIPSIS,
	ICON_STOP,
	ICON_PAUSE,
	ICON_PLAY,
	ICON_PLAYR,
	ICON_FF,
	ICON_FR,
	ICON_NEXT,
	ICON_PREV,
	ICON_REC,
	ICON_UNSET,
	ICON_GLYPH, /* a client's own, which the widget's text names */
};

/* In any letter case. ICON_UNSET if there is none. */
enum icon icon_by_name(const char *name);
