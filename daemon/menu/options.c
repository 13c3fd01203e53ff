/* The daemon's own items: the main menu, and the Options menu in it. */
#include "menu/menu.h"

#include "common/message.h"

#include <string.h>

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

/* Text is readable in only a narrow range of contrast, so the contrast has small steps. */
static const struct {
	const char *id, *label;
	int step;
} adjustments[ADJUSTMENT_COUNT] = {
	[ADJUST_BRIGHTNESS] = { "onbrightness", "On Brightness", 5 },
	[ADJUST_OFF_BRIGHTNESS] = { "offbrightness", "Off Brightness", 5 },
	[ADJUST_CONTRAST] = { "contrast", "Contrast", 2 },
};

static void set_adjustment(const struct menu_item *item)
{
	for (enum adjustment i = 0; i < ADJUSTMENT_COUNT; i++)
		if (strcmp(item->id, adjustments[i].id) == 0)
			item->owner->menu->settings->percent[i] = (unsigned)item->value;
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

static bool set_range(struct menu_item *slider, int maximum, int step)
{
	if (!slider)
		return false;
	slider->maximum = maximum;
	slider->slider.step = step;
	return string_replace(&slider->slider.minimum_text, slider->owner->account, "0",
			      ENCODING_UTF8) &&
	       string_replace(&slider->slider.maximum_text, slider->owner->account,
			      message_format("%d", maximum).text, ENCODING_UTF8);
}

bool menu_options_create(struct menu_owner *daemon)
{
	if (menu_item_create(daemon, NULL, MAIN_MENU_ID, ITEM_MENU, &daemon->root) ||
	    !string_replace(&daemon->root->label, daemon->account, "LCDproc Menu", ENCODING_UTF8))
		return false;
	daemon->menu->main = daemon->root;

	struct menu_item *options = add(daemon->root, "options", ITEM_MENU, "Options", NULL);

	if (!add(options, "heartbeat", ITEM_CHECKBOX, "Heartbeat", set_heartbeat) ||
	    !add(options, "backlight", ITEM_CHECKBOX, "Backlight", set_backlight) ||
	    !set_range(add(options, "titlespeed", ITEM_SLIDER, "TitleSpeed", set_title_speed),
		       TITLE_SPEED_MAX, 1))
		return false;
	for (enum adjustment i = 0; i < ADJUSTMENT_COUNT; i++)
		if (!set_range(add(options, adjustments[i].id, ITEM_SLIDER, adjustments[i].label,
				   set_adjustment),
			       100, adjustments[i].step))
			return false;
	return true;
}

void menu_options_show_settings(const struct menu_owner *daemon)
{
	const struct scene_settings *settings = daemon->menu->settings;

	menu_item_find(daemon, "heartbeat")->value = (int)checkbox_of[settings->heartbeat];
	menu_item_find(daemon, "backlight")->value = (int)checkbox_of[settings->backlight];
	menu_item_find(daemon, "titlespeed")->value = (int)settings->title_speed;
	for (enum adjustment i = 0; i < ADJUSTMENT_COUNT; i++) {
		struct menu_item *item = menu_item_find(daemon, adjustments[i].id);
		const bool was_hidden = item->hidden;

		item->value = (int)settings->percent[i];
		item->hidden = !daemon->menu->display->adjustable[i];
		if (item->hidden != was_hidden)
			menu_refresh(item);
	}
}
