/* Commands that build and open menus. */
#include "common/values.h"
#include "protocol/handlers.h"
#include "protocol/item_options.h"

#include <string.h>

static const char *const type_names[ITEM_TYPE_COUNT] = {
	"menu", "action", "checkbox", "ring", "slider", "numeric", "alpha", "ip",
};

static enum outcome fail_for_menu(struct call *call)
{
	return reply_error(call->session, "Cannot find menu id");
}

enum outcome cmd_menu_add_item(struct call *call)
{
	const size_t type = value_choice(call->args[2], type_names, ITEM_TYPE_COUNT);
	const char *id = call->args[1];
	char **options = call->args + 3;
	const char *label = *options && **options != '-' ? *options++ : "";
	struct menu_item *item;

	if (call->menu && call->menu->type != ITEM_MENU)
		return fail_for_menu(call);
	if (menu_item_find(&call->client->menu, id) || strcmp(id, CLIENT_MENU_ID) == 0)
		return reply_error(call->session, "Item id already in use");
	if (type == ITEM_TYPE_COUNT)
		return reply_error(call->session, "Invalid menuitem type");

	const enum refusal refusal = menu_add(&call->client->menu, call->client->name, call->menu,
					      id, (enum item_type)type, &item);

	if (refusal)
		return reply_refusal(call->session, refusal);
	if (!string_replace(&item->label, &call->client->account, label, call->session->encoding)) {
		menu_remove(item);
		return reply_refusal(call->session, REFUSED_MEMORY);
	}
	if (type == ITEM_ACTION && !call->scene->strict_access && !call->scene->warned_of_actions) {
		call->scene->warned_of_actions = true;
		log_warning("a client has added a menu action, and any user of this machine can "
			    "select it with `glyphctl key`; to prevent that, set [server] access = "
			    "strict");
	}
	return item_options_apply(call->session, item, options);
}

enum outcome cmd_menu_set_item(struct call *call)
{
	if (!call->menu)
		return fail_for_menu(call);

	struct menu_item *item = menu_item_find(&call->client->menu, call->args[1]);

	if (!item)
		return reply_error(call->session, "Cannot find item");
	return item_options_apply(call->session, item, call->args + 2);
}

enum outcome cmd_menu_del_item(struct call *call)
{
	const struct client *client = call->client;

	if (!client->menu.root)
		return reply_error(call->session, "Client has no menu");

	if (*call->args[0] && !menu_item_find(&client->menu, call->args[0]))
		return fail_for_menu(call);

	struct menu_item *item = menu_item_find(&client->menu, call->args[1]);

	if (!item)
		return reply_error(call->session, "Cannot find item");
	menu_remove(item);
	return SUCCEEDED;
}

static struct menu_item *find_target(const struct call *call)
{
	return *call->args[0] ? menu_find_target(&call->client->menu, call->args[0])
			      : call->client->menu.root;
}

enum outcome cmd_menu_goto(struct call *call)
{
	struct menu_item *item = find_target(call);
	enum outcome outcome = SUCCEEDED;

	if (!item && strcmp(call->args[0], LINK_QUIT) != 0)
		return fail_for_menu(call);
	if (item && call->count > 1 && menu_may_steer(&call->client->menu, item))
		outcome = item_link(call->session, item, &item->previous_id, call->args[1]);
	menu_goto(&call->client->menu, item);
	return outcome;
}

enum outcome cmd_menu_set_main(struct call *call)
{
	struct menu_item *item = find_target(call);

	if (!item && *call->args[0] && strcmp(call->args[0], MAIN_MENU_ID) != 0)
		return fail_for_menu(call);
	menu_set_main(&call->client->menu, item);
	return SUCCEEDED;
}
