/* The tree of menu items, and their values. */
#pragma once

#include "base/index.h"
#include "base/notifier.h"
#include "base/string.h"
#include "common/limits.h"

enum item_type {
	ITEM_MENU,
	ITEM_ACTION,
	ITEM_CHECKBOX,
	ITEM_RING,
	ITEM_SLIDER,
	ITEM_NUMERIC,
	ITEM_ALPHA,
	ITEM_IP,
	ITEM_TYPE_COUNT
};

enum checkbox_state { CHECKBOX_OFF, CHECKBOX_ON, CHECKBOX_GRAY, CHECKBOX_STATE_COUNT };

extern const char *const checkbox_names[CHECKBOX_STATE_COUNT];

/* What -prev and -next may say in place of an item's id. */
#define LINK_NONE "_none_"
#define LINK_CLOSE "_close_"
#define LINK_QUIT "_quit_"

/* A ring's strings. */
struct ring {
	size_t count;
	struct string *strings[];
};

TAILQ_HEAD(item_list, menu_item);

/* A client's part in the menu. */
struct menu_owner {
	struct menu *menu;
	struct account *account;
	const struct notifier *notifier;
	bool is_guest;
	struct index items;
	struct menu_item *root; /* NULL while it has no items */
	bool has_set_main;
	struct menu_item *main; /* what it set as the main menu; NULL for the daemon's */
	LIST_ENTRY(menu_owner) main_link;
};

/* It owns its pointers to text, links and strings, and any of those may be NULL. */
struct menu_item {
	struct index_entry entry;
	TAILQ_ENTRY(menu_item) link;
	struct menu_owner *owner;
	struct menu_item *parent;
	struct item_list children;

	enum item_type type;
	struct string *label;
	bool hidden;
	char *previous_id, *next_id;
	/* Set on the daemon's own items, in place of telling a client. */
	void (*on_change)(const struct menu_item *item);

	int value;	      /* of a checkbox, ring, slider or numeric */
	struct string *text;  /* of an alpha or ip */
	int minimum, maximum; /* of the value, or of an alpha's length */

	union { /* by type */
		struct {
			struct menu_item *selected; /* a child, or NULL if it shows none */
			int scroll_rows;	    /* as of the last key */
		} list;
		bool allow_gray; /* checkbox */
		struct ring *ring;
		struct {
			int step;
			struct string *minimum_text, *maximum_text;
		} slider;
		struct {
			bool allow_capitals, allow_small, allow_digits;
			struct string *allowed_extra, *password_mask;
		} alpha;
		bool v6; /* ip */
	};
	char id[];
};

/* The owner has no item with this id yet, and owns the result. parent is NULL only at the top. */
enum refusal menu_item_create(struct menu_owner *owner, struct menu_item *parent, const char *id,
			      enum item_type type, struct menu_item **created);

/* With all below it. The menu must not be showing any of them: see menu_remove(). */
void menu_item_destroy(struct menu_item *item);

struct menu_item *menu_item_find(const struct menu_owner *owner, const char *id);

/* Whether item is ancestor or lies below it. item may be NULL. */
bool menu_item_within(const struct menu_item *item, const struct menu_item *ancestor);

/* Whether it has a page of its own: a list or an editor. */
bool menu_item_opens(const struct menu_item *item);

/* The first item at or after this one that is not hidden, or at or before it; or NULL. */
struct menu_item *menu_item_shown_from(struct menu_item *item, bool forwards);

/* Take strings that tabs separate, and overwrite the tabs. On failure the old ones stay. */
bool menu_item_set_strings(struct menu_item *item, char *strings, enum encoding encoding);

/* The letters of its text that count: an alpha has no more than its maximum. */
size_t menu_item_text_length(const struct menu_item *item);

/* Bring the value back within the limits, after either changed. */
void menu_item_constrain(struct menu_item *item);

/* Tell the owner: "menuevent WHAT ID", with the value if it has one. */
void menu_item_report(const struct menu_item *item, const char *what);
