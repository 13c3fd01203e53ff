#include "menu/item.h"

#include <string.h>

const char *const checkbox_names[CHECKBOX_STATE_COUNT] = { "off", "on", "gray" };

static int depth_of(const struct menu_item *item)
{
	int depth = 0;

	for (; item; item = item->parent)
		depth++;
	return depth;
}

static bool set_defaults(struct menu_item *item)
{
	struct account *account = item->owner->account;

	item->maximum = item->type == ITEM_ALPHA ? 10 : 100;
	if (item->type == ITEM_SLIDER) {
		item->value = 25;
		item->slider.step = 1;
	} else if (item->type == ITEM_ALPHA) {
		item->alpha.allow_capitals = item->alpha.allow_digits = true;
		return string_replace(&item->text, account, "", ENCODING_UTF8) &&
		       string_replace(&item->alpha.allowed_extra, account, "-./", ENCODING_UTF8);
	}
	return item->type != ITEM_IP ||
	       string_replace(&item->text, account, "192.168.1.245", ENCODING_UTF8);
}

enum refusal menu_item_create(struct menu_owner *owner, struct menu_item *parent, const char *id,
			      enum item_type type, struct menu_item **created)
{
	/* The main menu and the client's root count towards neither of these limits. */
	if (owner->items.count > MENU_ITEMS_MAX)
		return REFUSED_MENU_ITEMS;
	if (depth_of(parent) - 2 == NESTING_MAX)
		return REFUSED_NESTING;

	struct menu_item *item = ACCOUNT_NEW_NAMED(owner->account, struct menu_item, id, id);

	if (!item)
		return REFUSED_MEMORY;
	item->owner = owner;
	item->parent = parent;
	item->type = type;
	TAILQ_INIT(&item->children);
	if (parent)
		TAILQ_INSERT_TAIL(&parent->children, item, link);
	index_add(&owner->items, &item->entry, item->id);
	if (!set_defaults(item)) {
		menu_item_destroy(item);
		return REFUSED_MEMORY;
	}
	*created = item;
	return ACCEPTED;
}

static void destroy_ring(struct ring *ring)
{
	for (size_t i = 0; ring && i < ring->count; i++)
		account_free(ring->strings[i]);
	account_free(ring);
}

void menu_item_destroy(struct menu_item *item)
{
	while (!TAILQ_EMPTY(&item->children))
		menu_item_destroy(TAILQ_FIRST(&item->children));
	if (item->parent)
		TAILQ_REMOVE(&item->parent->children, item, link);
	if (item->owner->root == item)
		item->owner->root = NULL;
	index_remove(&item->owner->items, &item->entry);
	if (item->type == ITEM_RING) {
		destroy_ring(item->ring);
	} else if (item->type == ITEM_SLIDER) {
		account_free(item->slider.minimum_text);
		account_free(item->slider.maximum_text);
	} else if (item->type == ITEM_ALPHA) {
		account_free(item->alpha.allowed_extra);
		account_free(item->alpha.password_mask);
	}
	account_free(item->label);
	account_free(item->previous_id);
	account_free(item->next_id);
	account_free(item->text);
	account_free(item);
}

struct menu_item *menu_item_find(const struct menu_owner *owner, const char *id)
{
	return INDEX_FIND(&owner->items, id, struct menu_item, entry);
}

bool menu_item_within(const struct menu_item *item, const struct menu_item *ancestor)
{
	while (item && item != ancestor)
		item = item->parent;
	return item;
}

bool menu_item_opens(const struct menu_item *item)
{
	return item->type != ITEM_ACTION && item->type != ITEM_CHECKBOX && item->type != ITEM_RING;
}

struct menu_item *menu_item_shown_from(struct menu_item *item, bool forwards)
{
	while (item && item->hidden)
		item = forwards ? TAILQ_NEXT(item, link) : TAILQ_PREV(item, item_list, link);
	return item;
}

static struct ring *split_ring(struct account *account, char *strings, enum encoding encoding)
{
	size_t count = 1;

	for (const char *byte = strings; *byte; byte++)
		count += *byte == '\t';

	struct ring *ring = account_alloc(account, sizeof(*ring) + count * sizeof(struct string *));

	while (ring && strings) {
		ring->strings[ring->count] =
			string_create(account, strsep(&strings, "\t"), encoding);
		if (!ring->strings[ring->count++]) {
			destroy_ring(ring);
			return NULL;
		}
	}
	return ring;
}

bool menu_item_set_strings(struct menu_item *item, char *strings, enum encoding encoding)
{
	struct account *account = item->owner->account;

	account_credit(account, item->ring);
	for (size_t i = 0; item->ring && i < item->ring->count; i++)
		account_credit(account, item->ring->strings[i]);

	struct ring *ring = split_ring(account, strings, encoding);

	account_end_credit(account);
	if (!ring)
		return false;
	destroy_ring(item->ring);
	item->ring = ring;
	if (item->value < 0 || item->value >= (int)ring->count)
		item->value = 0;
	return true;
}

size_t menu_item_text_length(const struct menu_item *item)
{
	if (item->type == ITEM_ALPHA)
		return MIN(item->text->length, (size_t)item->maximum);
	return item->text->length;
}

void menu_item_constrain(struct menu_item *item)
{
	if (item->type == ITEM_SLIDER)
		item->value = CLAMP(item->value, item->minimum, item->maximum);
	if (item->type == ITEM_RING && item->ring) {
		const int count = (int)item->ring->count;

		item->value = (item->value % count + count) % count;
	}
}

void menu_item_report(const struct menu_item *item, const char *what)
{
	const struct notifier *notifier = item->owner->notifier;

	if (item->on_change)
		item->on_change(item);
	else if (item->type == ITEM_ACTION)
		notifier_send(notifier, "menuevent %s %s", what, item->id);
	else if (item->type == ITEM_CHECKBOX)
		notifier_send(notifier, "menuevent %s %s %s", what, item->id,
			      checkbox_names[item->value]);
	else if (item->text)
		notifier_send(notifier, "menuevent %s %s %s", what, item->id, item->text->source);
	else
		notifier_send(notifier, "menuevent %s %s %d", what, item->id, item->value);
}
