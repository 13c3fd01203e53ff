#include "scene/menu_options.h"

#include "scene/scene.h"

enum { TITLE_SPEED_MAX = 10 };

static const enum choice choice_of[CHECKBOX_STATE_COUNT] = { CHOICE_OFF, CHOICE_ON, CHOICE_OPEN };
static const enum checkbox_state checkbox_of[] = {
	[CHOICE_OFF] = CHECKBOX_OFF,
	[CHOICE_ON] = CHECKBOX_ON,
	[CHOICE_OPEN] = CHECKBOX_GRAY,
};

static void set_heartbeat(const struct menu_item *item)
{
	item->owner->scene->settings.heartbeat = choice_of[item->value];
}

static void set_backlight(const struct menu_item *item)
{
	item->owner->scene->settings.backlight = choice_of[item->value];
}

static void set_title_speed(const struct menu_item *item)
{
	item->owner->scene->settings.title_speed = (unsigned)item->value;
}

static struct menu_item *add(struct menu_item *parent, const char *id, enum item_type type,
			     const char *label, void (*on_change)(const struct menu_item *))
{
	struct menu_item *item;

	if (!parent || menu_item_create(parent->owner, parent, id, type, &item) ||
	    !phrase_replace(&item->label, &parent->owner->account, label, ENCODING_UTF8))
		return NULL;
	item->on_change = on_change;
	item->allow_gray = true;
	return item;
}

bool menu_options_add(struct scene *scene)
{
	struct account *account = &scene->server.account;
	struct menu_item *options = add(scene->menu.main, "options", ITEM_MENU, "Options", NULL);

	if (!add(options, "heartbeat", ITEM_CHECKBOX, "Heartbeat", set_heartbeat) ||
	    !add(options, "backlight", ITEM_CHECKBOX, "Backlight", set_backlight))
		return false;

	struct menu_item *speed =
		add(options, "titlespeed", ITEM_SLIDER, "TitleSpeed", set_title_speed);

	if (!speed)
		return false;
	speed->maximum = TITLE_SPEED_MAX;
	return phrase_replace(&speed->minimum_text, account, "0", ENCODING_UTF8) &&
	       phrase_replace(&speed->maximum_text, account, "10", ENCODING_UTF8);
}

void menu_options_show_settings(struct scene *scene)
{
	const struct scene_settings *settings = &scene->settings;

	menu_item_find(&scene->server, "heartbeat")->value = (int)checkbox_of[settings->heartbeat];
	menu_item_find(&scene->server, "backlight")->value = (int)checkbox_of[settings->backlight];
	menu_item_find(&scene->server, "titlespeed")->value = (int)settings->title_speed;
}
