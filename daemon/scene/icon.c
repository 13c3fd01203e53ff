#include "scene/icon.h"

#include <strings.h>

static const char *const names[ICON_UNKNOWN] = {
	"BLOCK_FILLED",
	"HEART_OPEN",
	"HEART_FILLED",
	"ARROW_UP",
	"ARROW_DOWN",
	"ARROW_LEFT",
	"ARROW_RIGHT",
	"CHECKBOX_OFF",
	"CHECKBOX_ON",
	"CHECKBOX_GRAY",
	"SELECTOR_AT_LEFT",
	"SELECTOR_AT_RIGHT",
	"ELLIPSIS",
	"STOP",
	"PAUSE",
	"PLAY",
	"PLAYR",
	"FF",
	"FR",
	"NEXT",
	"PREV",
	"REC",
};

enum icon icon_by_name(const char *name)
{
	enum icon icon = 0;

	while (icon < ICON_UNKNOWN && strcasecmp(name, names[icon]) != 0)
		icon++;
	return icon;
}
