#include "scene/menu_screen.h"

#include "menu/menu.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/screen.h"

#define HIDES_AFTER_US (2 * US_PER_S)
#define CLOSES_AFTER_US (60 * US_PER_S)

static void on_menu_change(struct menu *menu, enum menu_change change)
{
	struct scene *scene = CONTAINER_OF(menu, struct scene, menu);

	screen_touch(scene->menu_screen);
	if (change == MENU_OPENED)
		scene->menu_used_us = scene->now_us;
	if (change == MENU_EDITED)
		return;
	rotation_set_priority(scene->menu_screen, menu->open ? PRIORITY_INPUT : PRIORITY_HIDDEN);
	progress_restart(scene->menu_screen);
	if (menu->open)
		rotation_prefer(scene->menu_screen);
}

bool menu_screen_init(struct scene *scene)
{
	scene->menu = (struct menu){ .settings = &scene->settings,
				     .display = &scene->display,
				     .on_change = on_menu_change };
	if (screen_create(&scene->server, "_menu_screen", &scene->menu_screen))
		return false;
	rotation_set_priority(scene->menu_screen, PRIORITY_HIDDEN);
	return menu_options_create(&scene->server.menu);
}

void menu_screen_press(struct scene *scene, enum key_role role, const char *name)
{
	scene->menu_used_us = scene->now_us;
	/* The key that brings back a hidden menu does nothing else, unless it leaves a guest's. */
	if (scene->menu.open && scene->menu_screen->priority == PRIORITY_HIDDEN &&
	    !(role == KEY_MENU && menu_is_on_guests_page(&scene->menu)))
		rotation_set_priority(scene->menu_screen, PRIORITY_INPUT);
	else
		menu_press(&scene->menu, role, name);
	screen_touch(scene->menu_screen);
}

int64_t menu_screen_update(struct scene *scene)
{
	/* A client that opened it is waiting for an answer, however long that takes. */
	const int64_t closes_us =
		scene->menu.opened_by ? NEVER : scene->menu_used_us + CLOSES_AFTER_US;
	const int64_t hides_us = scene->menu_used_us + HIDES_AFTER_US;
	const enum rank below =
		menu_is_on_guests_page(&scene->menu) ? RANK_GUEST_ALERT : RANK_ALERT;
	const struct screen_list *alerts = &scene->rotation.by_rank[below];

	if (scene->menu.open && scene->now_us >= closes_us)
		menu_goto(&scene->server.menu, NULL);
	if (!scene->menu.open)
		return NEVER;
	if (TAILQ_EMPTY(alerts))
		rotation_set_priority(scene->menu_screen, PRIORITY_INPUT);
	if (!rotation_has_unseen_alert(alerts))
		return closes_us;
	if (scene->now_us < hides_us)
		return hides_us;
	rotation_set_priority(scene->menu_screen, PRIORITY_HIDDEN);
	return closes_us;
}
