/* LCDproc's icons. */
#pragma once

#include "common/frame.h"

/* One cell, or if that has no letter, ASCII. */
struct icon {
	const char *name;
	char ascii[3];
	struct cell cell;
};

/* In any letter case. NULL if there is none. */
const struct icon *icon_find(const char *name);
