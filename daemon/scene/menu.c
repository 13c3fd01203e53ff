#include "scene/menu.h"

#include "scene/menu_options.h"
#include "scene/scene.h"

#include <string.h>

#define GIVES_WAY_AFTER_US (2 * US_PER_S)
#define CLOSES_AFTER_US (60 * US_PER_S)

bool menu_init(struct scene *scene)
{
	struct client *server = &scene->server;

	if (screen_create(server, "_menu_screen", &scene->menu.screen) ||
	    menu_item_create(server, NULL, MAIN_MENU_ID, ITEM_MENU, &server->menu))
		return false;
	screen_set_priority(scene->menu.screen, PRIORITY_HIDDEN);
	scene->menu.main = server->menu;
	return phrase_replace(&server->menu->label, &server->account, "LCDproc Menu",
			      ENCODING_UTF8) &&
	       menu_options_add(scene);
}

static struct menu_item *top_of(const struct menu *menu)
{
	const struct client *setter = LIST_FIRST(&menu->main_setters);

	return setter && setter->main_menu ? setter->main_menu : menu->main;
}

static void unset_main(struct client *client)
{
	if (client->has_set_main)
		LIST_REMOVE(client, main_link);
	client->has_set_main = false;
}

void menu_set_main(struct client *client, struct menu_item *item)
{
	unset_main(client);
	client->has_set_main = true;
	client->main_menu = item;
	LIST_INSERT_HEAD(&client->scene->menu.main_setters, client, main_link);
}

/* Select this item of its list if it is shown, else the nearest that is. */
static void select_near(struct menu_item *item)
{
	struct menu_item *next = menu_item_shown_from(item, true);

	item->parent->selected = next ? next : menu_item_shown_from(item, false);
}

int menu_scroll_rows(const struct scene *scene)
{
	const struct menu *menu = &scene->menu;
	const struct menu_item *item;
	int row_count = 1, selected_row = 1;

	TAILQ_FOREACH(item, &menu->open->children, link) {
		row_count += !item->hidden;
		if (item == menu->open->selected)
			selected_row = row_count;
	}

	const int scroll_rows = MIN(menu->open->scroll_rows, MAX(0, row_count - scene->rows));

	return CLAMP(scroll_rows, selected_row - scene->rows, selected_row - 1);
}

/* A list starts at its top, except for someone who comes back from one of its items. */
static void place_selection(struct menu_item *target, const struct menu_item *left)
{
	if (!menu_item_opens(target)) {
		select_near(target);
	} else if (!left || left->parent != target) {
		target->selected = menu_item_shown_from(TAILQ_FIRST(&target->children), true);
		target->scroll_rows = 0;
	}
}

static void switch_to(struct scene *scene, struct menu_item *target)
{
	struct menu *menu = &scene->menu;
	const struct menu_item *left = menu->open;

	if (left)
		client_tell(left->owner, "menuevent leave %s", left->id);
	else
		menu->used_us = scene->now_us;
	screen_set_priority(menu->screen, target ? PRIORITY_INPUT : PRIORITY_HIDDEN);
	screen_touch(menu->screen);
	if (!target) {
		menu->open = NULL;
		menu->opened_by = NULL;
		return;
	}
	place_selection(target, left);
	menu->open = menu_item_opens(target) ? target : target->parent;
	editor_begin(&menu->editor, menu->open);
	rotation_prefer(menu->screen);
	client_tell(target->owner, "menuevent enter %s", menu->open->id);
}

void menu_goto(struct client *client, struct menu_item *item)
{
	client->scene->menu.opened_by = client;
	switch_to(client->scene, item);
}

static enum refusal add_root(struct client *client)
{
	const enum refusal refusal = menu_item_create(client, client->scene->menu.main,
						      CLIENT_MENU_ID, ITEM_MENU, &client->menu);

	if (refusal)
		return refusal;
	if (!phrase_replace(&client->menu->label, &client->account, client->name->source,
			    client->name->encoding))
		return REFUSED_MEMORY;
	menu_refresh(client->menu);
	return ACCEPTED;
}

static void drop_root_if_empty(struct client *client)
{
	if (client->menu && TAILQ_EMPTY(&client->menu->children))
		menu_remove(client->menu);
}

enum refusal menu_add(struct client *client, struct menu_item *parent, const char *id,
		      enum item_type type, struct menu_item **added)
{
	enum refusal refusal = client->menu ? ACCEPTED : add_root(client);

	if (!refusal)
		refusal = menu_item_create(client, parent ? parent : client->menu, id, type, added);
	drop_root_if_empty(client);
	return refusal;
}

void menu_remove(struct menu_item *item)
{
	struct client *owner = item->owner;
	struct menu *menu = &owner->scene->menu;

	for (struct client *setter = LIST_FIRST(&menu->main_setters), *next; setter;
	     setter = next) {
		next = LIST_NEXT(setter, main_link);
		if (menu_item_within(setter->main_menu, item))
			unset_main(setter);
	}
	if (menu_item_within(menu->open, item))
		switch_to(owner->scene, item->parent);
	item->hidden = true;
	if (item->parent)
		menu_refresh(item);
	menu_item_destroy(item);
	drop_root_if_empty(owner);
}

void menu_forget_client(struct client *client)
{
	unset_main(client);
	if (client->scene->menu.opened_by == client)
		switch_to(client->scene, NULL);
	if (client->menu)
		menu_remove(client->menu);
}

void menu_refresh(struct menu_item *item)
{
	struct menu *menu = &item->owner->scene->menu;

	if (item == menu->open)
		editor_begin(&menu->editor, item);
	if (item == item->parent->selected || !item->parent->selected)
		select_near(item);
	screen_touch(menu->screen);
}

struct menu_item *menu_find_target(const struct client *client, const char *id)
{
	const struct scene *scene = client->scene;
	struct menu_item *found = menu_item_find(client, id);
	const struct menu_item *root;

	if (found || !scene->settings.permissive_goto)
		return found;
	TAILQ_FOREACH(root, &scene->menu.main->children, link) {
		found = menu_item_find(root->owner, id);
		if (found)
			break;
	}
	return found;
}

static void go_up(struct scene *scene)
{
	struct menu *menu = &scene->menu;

	switch_to(scene, menu->open == top_of(menu) ? NULL : menu->open->parent);
}

/* Whoever comes back from the item finds it selected in its list, with one row above it. */
static void jump_to(struct scene *scene, struct menu_item *target)
{
	struct menu_item *list = target->parent;

	if (list) {
		select_near(target);
		list->scroll_rows = 0;
		for (const struct menu_item *above = target;
		     (above = TAILQ_PREV(above, item_list, link));)
			list->scroll_rows += !above->hidden;
	}
	switch_to(scene, target);
}

/* Go where an item's -prev or -next says. A link to an item that has gone leads up. */
static void follow(const struct menu_item *from, const char *link)
{
	struct scene *scene = from->owner->scene;
	struct menu_item *target = menu_find_target(from->owner, link);

	if (strcmp(link, LINK_NONE) == 0)
		return;
	if (strcmp(link, LINK_QUIT) == 0)
		switch_to(scene, NULL);
	else if (strcmp(link, LINK_CLOSE) == 0 || !target)
		go_up(scene);
	else
		jump_to(scene, target);
}

static const char *link_or(const char *link, const char *otherwise)
{
	return link ? link : otherwise;
}

static void move_selection(struct scene *scene, bool down)
{
	struct menu_item *list = scene->menu.open;
	struct menu_item *next = down ? TAILQ_NEXT(list->selected, link)
				      : TAILQ_PREV(list->selected, item_list, link);

	list->selected = menu_item_shown_from(next, down);
	if (!list->selected) {
		next = down ? TAILQ_FIRST(&list->children) : TAILQ_LAST(&list->children, item_list);
		list->selected = menu_item_shown_from(next, down);
		list->scroll_rows = 0;
	}
	list->scroll_rows = menu_scroll_rows(scene);
}

static void cycle_value(struct menu_item *item, bool forwards)
{
	int count = item->ring ? (int)item->ring->count : 0;

	if (item->type == ITEM_CHECKBOX)
		count = item->allow_gray ? CHECKBOX_STATE_COUNT : CHECKBOX_GRAY;
	if (!count)
		return;
	item->value = (item->value + (forwards ? 1 : count - 1)) % count;
	menu_item_report(item, "update");
}

static void activate(struct scene *scene, struct menu_item *item)
{
	if (menu_item_opens(item)) {
		switch_to(scene, item);
		return;
	}
	if (item->type == ITEM_ACTION)
		menu_item_report(item, "select");
	cycle_value(item, true);
	follow(item, link_or(item->next_id, LINK_NONE));
}

static void press_in_list(struct scene *scene, enum key_role role)
{
	const struct menu_item *list = scene->menu.open;
	struct menu_item *item = list->selected;

	/* An item with no page of its own has nowhere else to use its -prev. */
	if (role == KEY_MENU && item && item->previous_id && !menu_item_opens(item))
		follow(item, item->previous_id);
	else if (role == KEY_MENU)
		follow(list, link_or(list->previous_id, LINK_CLOSE));
	else if (!item)
		return;
	else if (role == KEY_UP || role == KEY_DOWN)
		move_selection(scene, role == KEY_DOWN);
	else if (role == KEY_ENTER || (role == KEY_RIGHT && item->type == ITEM_MENU))
		activate(scene, item);
	else if (role == KEY_LEFT || role == KEY_RIGHT)
		cycle_value(item, role == KEY_RIGHT);
}

static void press_in_editor(struct scene *scene, enum key_role role, const char *name)
{
	struct menu_item *item = scene->menu.open;
	const enum editor_result result = editor_press(&scene->menu.editor, item, role, name);

	if (result != EDITOR_STAYS)
		follow(item, link_or(result == EDITOR_DONE ? item->next_id : item->previous_id,
				     LINK_CLOSE));
}

void menu_press(struct scene *scene, enum key_role role, const char *name)
{
	struct menu *menu = &scene->menu;

	menu->used_us = scene->now_us;
	if (!menu->open)
		switch_to(scene, top_of(menu));
	else if (menu->screen->priority == PRIORITY_HIDDEN)
		screen_set_priority(menu->screen,
				    PRIORITY_INPUT); /* no key acts on a hidden menu */
	else if (menu->open->type == ITEM_MENU)
		press_in_list(scene, role);
	else
		press_in_editor(scene, role, name);
	screen_touch(menu->screen);
}

int64_t menu_update(struct scene *scene)
{
	struct menu *menu = &scene->menu;
	/* A client that opened it is waiting for an answer, however long that takes. */
	const int64_t closes_us = menu->opened_by ? NEVER : menu->used_us + CLOSES_AFTER_US;
	const int64_t gives_way_us = menu->used_us + GIVES_WAY_AFTER_US;

	if (menu->open && scene->now_us >= closes_us)
		switch_to(scene, NULL);
	if (!menu->open)
		return NEVER;
	if (TAILQ_EMPTY(&scene->rotation.by_priority[PRIORITY_ALERT]))
		screen_set_priority(menu->screen, PRIORITY_INPUT);
	if (!rotation_has_unseen_alert(scene))
		return closes_us;
	if (scene->now_us < gives_way_us)
		return gives_way_us;
	screen_set_priority(menu->screen, PRIORITY_HIDDEN);
	return closes_us;
}
