/* The scene's data. A scene has clients, a client has screens, and a screen has widgets. */
#pragma once

#include "common/clock.h"
#include "menu/menu.h"

enum widget_type {
	WIDGET_STRING,
	WIDGET_TITLE,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_PBAR,
	WIDGET_ICON,
	WIDGET_NUM,
	WIDGET_SCROLLER,
	WIDGET_FRAME,
	WIDGET_LABEL, /* this type and the following ones are not LCDproc's */
	WIDGET_TEXT,
	WIDGET_LARGE,
	WIDGET_PAGE,
	WIDGET_GAUGE,
	WIDGET_REGION,
	WIDGET_SPARK,
	WIDGET_BIG,
	WIDGET_IMAGE,
	WIDGET_BITMAP,
	WIDGET_TYPE_COUNT
};

/* Returns whether the widget shows the lines that have been appended since it was last set. */
static inline bool widget_type_is_text(enum widget_type type)
{
	return type == WIDGET_TEXT || type == WIDGET_LARGE || type == WIDGET_PAGE;
}

enum { BIG_DIGIT_ROWS = 4 }; /* at most */

/* A rectangle of cells, which count from 1. All four edges are included. */
struct box {
	int left, top, right, bottom;
};

static inline int box_width(const struct box *box)
{
	return box->right - box->left + 1;
}

static inline int box_height(const struct box *box)
{
	return box->bottom - box->top + 1;
}

enum widget_style {
	DIRECTION_HORIZONTAL, /* of a scroller or frame */
	DIRECTION_VERTICAL,
	DIRECTION_MARQUEE,
	ALIGN_LEFT, /* of a label or text */
	ALIGN_CENTER,
	ALIGN_RIGHT,
	ALIGN_AUTO,    /* left, except that large text is centred where that suits it */
	OVERFLOW_WRAP, /* of a region */
	OVERFLOW_SLIDE,
	WIDGET_STYLE_COUNT
};

struct image {
	size_t count;
	union image_part {
		struct dots cell; /* of an image */
		uint64_t column;  /* of a bitmap */
	} parts[];
};

/* The arguments of a widget_set command. The struct owns its pointers, and any may be NULL. */
struct widget_data {
	struct box box; /* a widget with only x and y uses left and top */
	int speed;	/* above 0: frames per step; below 0: steps per frame */
	struct string *text;
	struct string *end_text; /* the right label of a pbar or gauge */
	struct image *image;
	enum widget_style style;
	union {
		int bar_dots;
		struct {
			int width, promille;
		} pbar;
		int digit;
		struct {
			int width, height;
		} frame;
		struct {
			double low, high; /* NaN means the lowest or highest value in view */
		} spark;
	};
};

/* The size of a display, in cells. */
struct size {
	int cols, rows;
};

/* How a widget got its box. layout.h explains these. */
enum put_mode { NOT_PUT, PUT, PLACED_REPLACING, PLACED_COVERING };

/* The box that a client asked for. No change of the display's size alters it. */
struct layout_request {
	enum put_mode mode;
	struct box box;	    /* if placed, a right or a bottom of 0 is the display's edge */
	struct size size;   /* if put: of the display that the box was given for */
	uint64_t lost_rows; /* if placed: bit n is set once row n has been replaced or erased */
	uint64_t rows_lost_to_edge; /* likewise, but only on a display that has row n */
};

TAILQ_HEAD(widget_list, widget);

struct widget {
	struct index_entry entry;
	TAILQ_ENTRY(widget) link;
	struct screen *screen;
	struct widget *frame; /* the frame that holds the widget, or NULL */
	struct widget_list children;

	enum widget_type type;
	struct widget_data data; /* with the box that it has on this display */
	struct layout_request asked;
	bool is_set;
	bool unsaved;		 /* the state file leaves it out */
	int64_t started_us;	 /* when it began to scroll, by its screen's clock */
	int64_t expires_us;	 /* or NEVER */
	struct history *history; /* of a region or text, once it has a line */
	struct series *series;	 /* of a spark, once it has a value */
	char id[];
};

enum cursor_style { CURSOR_OFF, CURSOR_ON, CURSOR_UNDER, CURSOR_BLOCK, CURSOR_STYLE_COUNT };

enum pulse { PULSE_NONE, PULSE_BLINK, PULSE_FLASH };

/* What a client or a screen asks of the backlight. */
struct backlight_request {
	enum choice state;
	enum pulse pulse; /* briefly inverts the state; CHOICE_OPEN then counts as on */
};

/* A screen's clock, and how far its contents have scrolled. See progress.h. */
struct progress {
	int64_t lag_us;	    /* in view, the clock is this far behind now_us, in whole frames */
	int64_t stopped_us; /* out of view, the clock stands at this time */
	int64_t started_us; /* when a tall screen's rows or the menu's title began to scroll */
	int64_t reading_us; /* for one pass of its large text and pages, as last shown */
	int moving_bytes;   /* of a pixel display's picture, in all the rows that slide */
	SLIST_HEAD(, scroll_record) records;
};

struct destroyed_screen {
	const struct client *owner; /* NULL if there is none */
	uint64_t id_hash;
	struct progress progress;
};

/*
 * The order in which screens win the display. It follows priority, except that all of a guest's
 * screens rank below the alerts of others.
 */
enum rank {
	RANK_GUEST_ALERT = PRIORITY_ALERT, /* each lower priority is its own rank */
	RANK_GUEST_INPUT,
	RANK_ALERT,
	RANK_INPUT,
	RANK_COUNT
};

struct screen {
	struct index_entry entry;
	TAILQ_ENTRY(screen) link; /* in the list of screens of the same rank */
	struct client *owner;
	enum priority priority; /* change it with rotation_set_priority() */
	enum rank rank;

	int width, height;	  /* 0: the display's */
	int duration_frames;	  /* 0: the configured time */
	int64_t timeout_us;	  /* how much longer it may be in view, or NEVER */
	int64_t expires_us;	  /* kept screens only; or NEVER */
	uint64_t raised_sequence; /* higher for a screen that was brought to the front later */
	int64_t ttl_us;		  /* the last time to live that it or a widget got; or NEVER */
	int64_t shown_us;	  /* time in view since ttl_us or the priority was set */
	bool overdue;		  /* an alert that has expired, and waits to be seen */
	bool is_copy;		  /* a draft that began as a copy, and was not made anew */
	bool made_by_guest;
	bool dismissible; /* a key removes it */
	bool until_read;  /* an alert that does not expire until all of its text has been in view */
	uint64_t committed_by; /* the sequence number of the last client to commit to it */

	enum choice heartbeat;
	struct backlight_request backlight;
	enum cursor_style cursor;
	int cursor_x, cursor_y;

	struct widget_list widgets; /* in drawing order, without those in frames */
	struct index widget_index, keys;
	struct progress progress;
	char id[];
};

TAILQ_HEAD(screen_list, screen);

/* An owner of screens, glyphs, keys and a menu. The daemon and the kept screens are owners too. */
struct client {
	struct scene *scene;
	uint64_t sequence; /* identifies the client; from 1 */
	bool is_guest;	   /* change it with client_set_guest() */
	struct account account;
	struct notifier notifier;
	struct string *name; /* NULL until it gives one */
	struct backlight_request backlight;
	struct index screens, glyphs, keys;
	struct menu_owner menu;
	LIST_ENTRY(client) commit_link;

	bool awaits_key, watches_keys;
	struct index awaited_keys; /* empty: any key */
	LIST_ENTRY(client) waiter_link, watcher_link;
};

struct rotation {
	struct screen_list by_rank[RANK_COUNT];
	struct screen *visible;	   /* never NULL after rotation_update() */
	uint64_t updated_sequence; /* the scene's last sequence at the last update */
	int64_t turn_began_us;
	int64_t counted_us; /* up to when the visible screen's timeout has been counted */
	bool held;
};

/* A script's choice of backlight, which overrides those of clients and the configuration. */
struct light_override {
	bool in_force;
	enum light light;
};

/* What scripts and the sleep timer have done to the light. See light.h. */
struct light_state {
	struct light_override permanent, timed;
	int64_t timed_ends_us;
	int64_t woken_us; /* when the display last woke; NEVER while an alert keeps it awake */
	bool asleep, powered_off;
};

struct scene {
	struct scene_settings settings;
	struct capabilities display;
	int cols, rows; /* the display's size, signed as positions are */
	bool strict_access, warned_of_actions, had_client;

	int64_t created_us;
	int64_t now_us;	   /* the caller sets it before it changes or updates the scene */
	bool changed;	   /* the frame may differ; whoever renders clears it */
	bool kept_changed; /* whoever saves clears it */

	/*
	 * A long commit takes several turns of the event loop. Screens that it has half changed
	 * must not be drawn.
	 */
	const struct client *committer; /* while its commands are being applied */
	LIST_HEAD(, client) unfinished_commits;
	uint64_t widget_visits; /* a measure of the work that commands have made */

	bool drafting;	/* commands work on a draft of a kept screen: see screen.h */
	bool restoring; /* the commands are saved ones, which must give exactly what was saved */

	uint64_t last_sequence; /* counts up, to number clients and to order raised screens */
	uint64_t session_count;
	struct account clients_account, batches_account, guests_account;
	struct client server; /* owns the daemon's own screen and menus */
	struct client kept;
	size_t client_count, screen_count;
	struct screen *server_screen;
	int64_t next_expiry_us;

	struct rotation rotation;
	struct destroyed_screen destroyed; /* the last screen destroyed, until the next update */
	struct menu menu;
	struct screen *menu_screen;
	int64_t menu_used_us; /* when the menu was opened, or last got a key */
	struct index reserved_keys, guests_reserved_keys;
	LIST_HEAD(, client) key_waiters, key_watchers;

	const char *toast; /* a brief message in the bottom right corner, or NULL */
	int64_t toast_ends_us;
	struct light_state light;
};

static inline bool screen_is_kept(const struct screen *screen)
{
	return screen->owner == &screen->owner->scene->kept;
}

static inline bool screen_is_draft(const struct screen *screen)
{
	return screen->owner->scene->drafting && screen_is_kept(screen);
}

static inline int screen_turn_frames(const struct screen *screen)
{
	const struct scene_settings *settings = &screen->owner->scene->settings;

	if (screen->duration_frames)
		return screen->duration_frames;
	return (int)CLAMP(settings->wait_time_ms * US_PER_MS / settings->frame_us, 1, INT32_MAX);
}

/*
 * Returns whether a guest decides what the screen shows. A kept screen that was made over the
 * network is marked made_by_guest even under open access. It counts as a guest's only while access
 * is strict, and only if its priority is below alert.
 */
static inline bool screen_is_guests(const struct screen *screen)
{
	const struct scene *scene = screen->owner->scene;

	if (screen == scene->menu_screen)
		return menu_is_on_guests_page(&scene->menu);
	if (screen->made_by_guest)
		return scene->strict_access && screen->priority < PRIORITY_ALERT;
	return screen->owner->is_guest;
}

/*
 * Call this after any change to a screen or its widgets, so that it is drawn and saved as needed.
 */
static inline void screen_touch(struct screen *screen)
{
	struct scene *scene = screen->owner->scene;

	scene->changed |= screen == scene->rotation.visible;
	scene->kept_changed |= screen_is_kept(screen) && !scene->drafting;
	if (scene->committer)
		screen->committed_by = scene->committer->sequence;
}
