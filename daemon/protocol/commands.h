/* The one table of commands. */
#pragma once

#include "protocol/call.h"

/* What the dispatcher checks of an argument, and where in the call it leaves the result. */
enum argument {
	ARG_WORD,	    /* anything */
	ARG_SCREEN,	    /* screen, or "Unknown screen id" */
	ARG_SCREEN_INVALID, /* the same, where LCDd says "Invalid screen id" */
	ARG_WIDGET,	    /* widget, on that screen */
	ARG_WIDGET_INVALID,
	ARG_REGION, /* widget, of that type */
	ARG_SPARK,
	ARG_WIDGET_TYPE, /* choice */
	ARG_MENU,	 /* menu */
	ARG_TIME,	 /* number, in ms */
	ARG_ROW,	 /* number */
	ARG_PERCENT,	 /* number */
	ARG_SWITCH,	 /* choice: 0 for off, 1 for on */
	ARG_ENCODING,	 /* choice */
	ARG_COUNT
};

enum command_flag {
	BEFORE_HELLO = 1 << 0,
	NEEDS_NAME = 1 << 1,
	UNBATCHED = 1 << 2, /* makes no sense between begin and commit */
};

enum { CHECKED_ARGS_MAX = 3, ANY = WORDS_MAX };

struct protocol_command {
	const char *name;
	handler_fn *run;
	uint8_t min_args, max_args;
	enum argument types[CHECKED_ARGS_MAX];
	unsigned flags;
	enum access access; /* the least that may use it */
	const char *usage;  /* after its name; NULL if it takes no arguments or any */
};

/* NULL if there is none. */
const struct protocol_command *command_find(const char *name);
