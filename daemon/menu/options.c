#include "menu/options.h"

static const enum choice choice_of[CHECKBOX_STATE_COUNT] = { CHOICE_OFF, CHOICE_ON, CHOICE_OPEN };
static const enum checkbox_state checkbox_of[] = {
	[CHOICE_OFF] = CHECKBOX_OFF,
	[CHOICE_ON] = CHECKBOX_ON,
	[CHOICE_OPEN] = CHECKBOX_GRAY,
};

static void set_heartbeat(const struct menu_item *item)
{
	item->owner->menu->settings->heartbeat = choice_of[item->value];
}

static void set_backlight(const struct menu_item *item)
{
	item->owner->menu->settings->backlight = choice_of[item->value];
}

static void set_title_speed(const struct menu_item *item)
{
	item->owner->menu->settings->title_speed = (unsigned)item->value;
}

static struct menu_item *add(struct menu_item *parent, const char *id, enum item_type type,
			     const char *label, void (*on_change)(const struct menu_item *))
{
	struct menu_item *item;

	if (!parent || menu_item_create(parent->owner, parent, id, type, &item) ||
	    !string_replace(&item->label, parent->owner->account, label, ENCODING_UTF8))
		return NULL;
	item->on_change = on_change;
	if (type == ITEM_CHECKBOX)
		item->allow_gray = true;
	return item;
}

bool menu_options_create(struct menu_owner *daemon)
{
	struct account *account = daemon->account;

	if (menu_item_create(daemon, NULL, MAIN_MENU_ID, ITEM_MENU, &daemon->root) ||
	    !string_replace(&daemon->root->label, account, "LCDproc Menu", ENCODING_UTF8))
		return false;
	daemon->menu->main = daemon->root;

	struct menu_item *options = add(daemon->root, "options", ITEM_MENU, "Options", NULL);

	if (!add(options, "heartbeat", ITEM_CHECKBOX, "Heartbeat", set_heartbeat) ||
	    !add(options, "backlight", ITEM_CHECKBOX, "Backlight", set_backlight))
		return false;

	struct menu_item *speed =
		add(options, "titlespeed", ITEM_SLIDER, "TitleSpeed", set_title_speed);

	if (!speed)
		return false;
	speed->maximum = TITLE_SPEED_MAX;
	return string_replace(&speed->slider.minimum_text, account, "0", ENCODING_UTF8) &&
	       string_replace(&speed->slider.maximum_text, account, "10", ENCODING_UTF8);
}

void menu_options_show_settings(const struct menu_owner *daemon)
{
	const struct scene_settings *settings = daemon->menu->settings;

	menu_item_find(daemon, "heartbeat")->value = (int)checkbox_of[settings->heartbeat];
	menu_item_find(daemon, "backlight")->value = (int)checkbox_of[settings->backlight];
	menu_item_find(daemon, "titlespeed")->value = (int)settings->title_speed;
}
