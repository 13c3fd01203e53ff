#include "menu/menu.h"

#include <string.h>

static struct menu_item *top_of(const struct menu *menu)
{
	const struct menu_owner *setter = LIST_FIRST(&menu->main_setters);

	while (setter && setter->is_guest)
		setter = LIST_NEXT(setter, main_link);
	return setter && setter->main ? setter->main : menu->main;
}

static void unset_main(struct menu_owner *owner)
{
	if (owner->has_set_main)
		LIST_REMOVE(owner, main_link);
	owner->has_set_main = false;
}

void menu_set_main(struct menu_owner *owner, struct menu_item *item)
{
	unset_main(owner);
	owner->has_set_main = true;
	owner->main = item;
	LIST_INSERT_HEAD(&owner->menu->main_setters, owner, main_link);
}

/*
 * Selects the item in its list. If the item is hidden, its nearest visible neighbour is selected.
 */
static void select_near(struct menu_item *item)
{
	struct menu_item *next = menu_item_shown_from(item, true);

	item->parent->list.selected = next ? next : menu_item_shown_from(item, false);
}

int menu_scroll_rows(const struct menu *menu)
{
	const struct menu_item *item;
	const int rows = (int)menu->display->rows;
	int row_count = 1, selected_row = 1;

	if (menu->open->type != ITEM_MENU)
		return 0;

	TAILQ_FOREACH(item, &menu->open->children, link) {
		row_count += !item->hidden;
		if (item == menu->open->list.selected)
			selected_row = row_count;
	}

	const int scroll_rows = MIN(menu->open->list.scroll_rows, MAX(0, row_count - rows));

	return CLAMP(scroll_rows, selected_row - rows, selected_row - 1);
}

/* A list opens at its top, unless the user is returning from one of its items. */
static void place_selection(struct menu_item *target, const struct menu_item *left)
{
	if (!menu_item_opens(target)) {
		select_near(target);
	} else if (target->type == ITEM_MENU && (!left || left->parent != target)) {
		target->list.selected = menu_item_shown_from(TAILQ_FIRST(&target->children), true);
		target->list.scroll_rows = 0;
	}
}

static void switch_to(struct menu *menu, struct menu_item *target)
{
	const struct menu_item *left = menu->open;

	if (left)
		notifier_send(left->owner->notifier, "menuevent leave %s", left->id);
	if (target) {
		place_selection(target, left);
		menu->open = menu_item_opens(target) ? target : target->parent;
		editor_begin(&menu->editor, menu->open);
		notifier_send(target->owner->notifier, "menuevent enter %s", menu->open->id);
		if (menu_was_opened_by_guest(menu) && !menu_is_on_guests_page(menu))
			menu->opened_by = NULL;
	} else {
		menu->open = NULL;
		menu->opened_by = NULL;
	}
	menu->on_change(menu, target && !left ? MENU_OPENED : MENU_SWITCHED);
}

bool menu_may_steer(const struct menu_owner *owner, const struct menu_item *item)
{
	return !owner->is_guest || !item || item->owner == owner;
}

void menu_goto(struct menu_owner *owner, struct menu_item *item)
{
	if (!menu_may_steer(owner, owner->menu->open) || !menu_may_steer(owner, item))
		return;
	owner->menu->opened_by = owner;
	switch_to(owner->menu, item);
}

/* Guests come last in the main menu, so that they cannot push the others out of reach. */
static void move_before_guests(struct menu_item *root)
{
	struct menu_item *first_guest = TAILQ_FIRST(&root->parent->children);

	while (first_guest && !first_guest->owner->is_guest)
		first_guest = TAILQ_NEXT(first_guest, link);
	if (!first_guest)
		return;
	TAILQ_REMOVE(&root->parent->children, root, link);
	TAILQ_INSERT_BEFORE(first_guest, root, link);
}

static enum refusal add_root(struct menu_owner *owner, const struct string *name)
{
	const enum refusal refusal =
		menu_item_create(owner, owner->menu->main, CLIENT_MENU_ID, ITEM_MENU, &owner->root);

	if (refusal)
		return refusal;
	if (!owner->is_guest)
		move_before_guests(owner->root);
	if (!string_replace(&owner->root->label, owner->account, name->source, name->encoding))
		return REFUSED_MEMORY;
	menu_refresh(owner->root);
	return ACCEPTED;
}

static void drop_root_if_empty(struct menu_owner *owner)
{
	if (owner->root && TAILQ_EMPTY(&owner->root->children))
		menu_remove(owner->root);
}

enum refusal menu_add(struct menu_owner *owner, const struct string *owner_name,
		      struct menu_item *parent, const char *id, enum item_type type,
		      struct menu_item **added)
{
	enum refusal refusal = owner->root ? ACCEPTED : add_root(owner, owner_name);

	if (!refusal)
		refusal = menu_item_create(owner, parent ? parent : owner->root, id, type, added);
	drop_root_if_empty(owner);
	return refusal;
}

void menu_remove(struct menu_item *item)
{
	struct menu_owner *owner = item->owner;
	struct menu *menu = owner->menu;

	for (struct menu_owner *setter = LIST_FIRST(&menu->main_setters), *next; setter;
	     setter = next) {
		next = LIST_NEXT(setter, main_link);
		if (menu_item_within(setter->main, item))
			unset_main(setter);
	}
	if (menu_item_within(menu->open, item))
		switch_to(menu, menu_may_steer(owner, item->parent) ? item->parent : NULL);
	item->hidden = true;
	if (item->parent)
		menu_refresh(item);
	menu_item_destroy(item);
	drop_root_if_empty(owner);
}

void menu_forget_owner(struct menu_owner *owner)
{
	unset_main(owner);
	if (owner->menu->opened_by == owner)
		switch_to(owner->menu, NULL);
	if (owner->root)
		menu_remove(owner->root);
}

void menu_refresh(struct menu_item *item)
{
	struct menu *menu = item->owner->menu;

	if (item == menu->open)
		editor_begin(&menu->editor, item);
	if (item == item->parent->list.selected || !item->parent->list.selected)
		select_near(item);
	menu->on_change(menu, MENU_EDITED);
}

struct menu_item *menu_find_target(const struct menu_owner *owner, const char *id)
{
	const struct menu *menu = owner->menu;
	struct menu_item *found = menu_item_find(owner, id);
	const struct menu_item *root;

	if (found || !menu->settings->permissive_goto)
		return found;
	TAILQ_FOREACH(root, &menu->main->children, link) {
		found = menu_item_find(root->owner, id);
		if (found)
			break;
	}
	return found;
}

/*
 * Opens the target, and selects it in its parent's list with one row visible above it, so that the
 * user finds it there on returning.
 */
static void jump_to(struct menu *menu, struct menu_item *target)
{
	struct menu_item *page = target->parent;

	if (page) {
		select_near(target);
		page->list.scroll_rows = 0;
		for (const struct menu_item *above = target;
		     (above = TAILQ_PREV(above, item_list, link));)
			page->list.scroll_rows += !above->hidden;
	}
	switch_to(menu, target);
}

/* Goes where an item's -prev or -next leads. No link, or a link to a deleted item, leads up. */
static void follow(const struct menu_item *from, const char *link_or_null)
{
	const char *link = link_or_null ? link_or_null : LINK_CLOSE;
	struct menu *menu = from->owner->menu;
	struct menu_item *target = menu_find_target(from->owner, link);

	if (strcmp(link, LINK_NONE) == 0)
		return;
	if (strcmp(link, LINK_QUIT) == 0)
		switch_to(menu, NULL);
	else if (strcmp(link, LINK_CLOSE) == 0 || !target)
		switch_to(menu, menu->open == top_of(menu) ? NULL : menu->open->parent);
	else
		jump_to(menu, target);
}

static void move_selection(struct menu *menu, bool down)
{
	struct menu_item *page = menu->open;
	struct menu_item *next = down ? TAILQ_NEXT(page->list.selected, link)
				      : TAILQ_PREV(page->list.selected, item_list, link);

	page->list.selected = menu_item_shown_from(next, down);
	if (!page->list.selected) {
		next = down ? TAILQ_FIRST(&page->children) : TAILQ_LAST(&page->children, item_list);
		page->list.selected = menu_item_shown_from(next, down);
		page->list.scroll_rows = 0;
	}
	page->list.scroll_rows = menu_scroll_rows(menu);
}

static void cycle_value(struct menu_item *item, bool forwards)
{
	int count = item->type == ITEM_RING && item->ring ? (int)item->ring->count : 0;

	if (item->type == ITEM_CHECKBOX)
		count = item->allow_gray ? CHECKBOX_STATE_COUNT : CHECKBOX_GRAY;
	if (!count)
		return;
	item->value = (item->value + (forwards ? 1 : count - 1)) % count;
	menu_item_report(item, "update");
}

static void activate(struct menu *menu, struct menu_item *item)
{
	if (menu_item_opens(item)) {
		switch_to(menu, item);
		return;
	}
	if (item->type == ITEM_ACTION)
		menu_item_report(item, "select");
	cycle_value(item, true);
	if (item->next_id)
		follow(item, item->next_id);
}

static void press_in_list(struct menu *menu, enum key_role role)
{
	const struct menu_item *page = menu->open;
	struct menu_item *item = page->list.selected;

	/* The -prev of an item that has no page applies while the item is selected. */
	if (role == KEY_MENU && item && item->previous_id && !menu_item_opens(item))
		follow(item, item->previous_id);
	else if (role == KEY_MENU)
		follow(page, page->previous_id);
	else if (!item)
		return;
	else if (role == KEY_UP || role == KEY_DOWN)
		move_selection(menu, role == KEY_DOWN);
	else if (role == KEY_ENTER || (role == KEY_RIGHT && item->type == ITEM_MENU))
		activate(menu, item);
	else if (role == KEY_LEFT || role == KEY_RIGHT)
		cycle_value(item, role == KEY_RIGHT);
}

static void press_in_editor(struct menu *menu, enum key_role role, const char *name)
{
	struct menu_item *item = menu->open;
	const struct editor_press press = { role, name, menu->settings, menu->display->cols };
	const enum editor_result result = editor_press(&menu->editor, item, &press);

	if (result != EDITOR_STAYS)
		follow(item, result == EDITOR_DONE ? item->next_id : item->previous_id);
}

void menu_press(struct menu *menu, enum key_role role, const char *name)
{
	/*
	 * On a guest's page, the menu key ignores links, because they could lead in a circle. If
	 * the guest opened the page, the key goes to the top, because the guest's menu_goto could
	 * undo each single step back.
	 */
	const bool leaves_guest = role == KEY_MENU && menu_is_on_guests_page(menu);

	if (leaves_guest && menu_was_opened_by_guest(menu))
		switch_to(menu, NULL);
	if (!menu->open)
		switch_to(menu, top_of(menu));
	else if (leaves_guest)
		switch_to(menu, menu->open->parent);
	else if (menu->open->type == ITEM_MENU)
		press_in_list(menu, role);
	else
		press_in_editor(menu, role, name);
}
