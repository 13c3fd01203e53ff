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

/* The options -prev and -next accept these words in place of an item's id. */
#define LINK_NONE "_none_"
#define LINK_CLOSE "_close_"
#define LINK_QUIT "_quit_"

struct ring {
	size_t count;
	struct string *strings[];
};

TAILQ_HEAD(item_list, menu_item);

/* The menu's record of one client, or of the daemon itself. */
struct menu_owner {
	struct menu *menu;
	struct account *account;
	const struct notifier *notifier;
	bool is_guest;
	struct index items;
	struct menu_item *root; /* NULL while it has no items */
	bool has_set_main;
	struct menu_item *main; /* its choice of main menu; NULL for the daemon's */
	LIST_ENTRY(menu_owner) main_link;
};

/* An item owns its strings, its ring and the ids that it links to. Any of them may be NULL. */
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
	/* The daemon's own items call this function, where a client's items send an event. */
	void (*on_change)(const struct menu_item *item);

	int value;	      /* of a checkbox, ring, slider or numeric */
	struct string *text;  /* of an alpha or ip */
	int minimum, maximum; /* of the value, or of an alpha's length */

	union { /* by type */
		struct {
			struct menu_item *selected; /* NULL if no child is visible */
			int scroll_rows;	    /* as of the last key press */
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

/*
 * Creates an item that belongs to the owner. The caller must have checked that the id is unused.
 * Only the main menu has a NULL parent.
 */
enum refusal menu_item_create(struct menu_owner *owner, struct menu_item *parent, const char *id,
			      enum item_type type, struct menu_item **created);

/* Destroys the item and its descendants, none of which may be open. See menu_remove(). */
void menu_item_destroy(struct menu_item *item);

struct menu_item *menu_item_find(const struct menu_owner *owner, const char *id);

/* Returns whether item is ancestor or one of its descendants. item may be NULL. */
bool menu_item_within(const struct menu_item *item, const struct menu_item *ancestor);

/* Returns whether the item has a page of its own, which is a list or an editor. */
bool menu_item_opens(const struct menu_item *item);

/* Returns the first visible item from this one on, in the given direction, or NULL. */
struct menu_item *menu_item_shown_from(struct menu_item *item, bool forwards);

/*
 * Sets a ring's strings from a tab-separated list, whose tabs are overwritten. Returns false if
 * memory is short, and the old strings then stay.
 */
bool menu_item_set_strings(struct menu_item *item, char *strings, enum encoding encoding);

/* Returns the length of the item's text, which for an alpha is cut to the item's maximum. */
size_t menu_item_text_length(const struct menu_item *item);

/* Brings the value back within its limits. Call it after changing the value or the limits. */
void menu_item_constrain(struct menu_item *item);

/* Sends the owner "menuevent WHAT ID", followed by the item's value if it has one. */
void menu_item_report(const struct menu_item *item, const char *what);
