/* Names that the daemon, its configuration and its clients must agree on. */
#pragma once

enum priority {
	PRIORITY_HIDDEN,
	PRIORITY_BACKGROUND,
	PRIORITY_INFO,
	PRIORITY_FOREGROUND,
	PRIORITY_ALERT,
	PRIORITY_INPUT,
	PRIORITY_COUNT
};
extern const char *const priority_names[PRIORITY_COUNT];

/* LCDproc's three states: "open" leaves the choice to the next level down. */
enum choice { CHOICE_OPEN, CHOICE_OFF, CHOICE_ON, CHOICE_COUNT };
extern const char *const choice_names[CHOICE_COUNT];

/* The usual keys are Escape, Enter and the four arrows. */
enum { USUAL_KEY_COUNT = 6 };
extern const char *const usual_key_names[USUAL_KEY_COUNT];
