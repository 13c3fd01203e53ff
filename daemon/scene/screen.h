/* A page of widgets that competes for the display. */
#pragma once

#include "scene/widget.h"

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

enum cursor_style { CURSOR_OFF, CURSOR_ON, CURSOR_UNDER, CURSOR_BLOCK, CURSOR_STYLE_COUNT };

struct screen {
	struct index_entry entry;
	TAILQ_ENTRY(screen) link; /* among those of its priority */
	struct client *owner;
	enum priority priority; /* change it with screen_set_priority() */

	int width, height;	/* 0: the display's */
	int put_rows;		/* of a kept screen: down to its lowest widget that was put */
	int duration_frames;	/* 0: the configured time */
	int64_t timeout_us;	/* left of its time in view, or NEVER */
	int64_t expires_us;	/* kept screens only; or NEVER */
	int64_t resized_us;	/* a tall kept screen scrolls from here */
	uint64_t raised_serial; /* higher for a screen that was brought to the front later */
	int64_t ttl_us;		/* the last time to live that it or a widget got; or NEVER */
	int64_t shown_us;	/* its time in view since then, or since it got its priority */
	bool overdue;		/* an alert that has expired, and waits to be seen */
	bool made_by_guest;
	uint64_t committed_by; /* the serial of the client whose commit last changed it */

	enum choice heartbeat;
	struct backlight_wish backlight;
	enum cursor_style cursor;
	int cursor_x, cursor_y;

	struct widget_list widgets; /* in drawing order, without those in frames */
	struct index widget_index, keys;
	char id[];
};

TAILQ_HEAD(screen_list, screen);

/* The owner has no screen with this id yet, and owns the result. */
enum refusal screen_create(struct client *owner, const char *id, struct screen **created);
void screen_destroy(struct screen *screen);

struct screen *screen_find(const struct client *owner, const char *id);
bool screen_is_kept(const struct screen *screen);
void screen_set_priority(struct screen *screen, enum priority priority);

int screen_width(const struct screen *screen);
int screen_height(const struct screen *screen);
int screen_duration_frames(const struct screen *screen);

/* Call after any change to it or its widgets, so that it is drawn and saved as needed. */
void screen_touch(struct screen *screen);
