/* Commands that build and open menus, and the options of a menu item. */
#include "common/values.h"
#include "protocol/handlers.h"

#include <string.h>

/* An option and its value as the client sent them, and the field of the item that they set. */
struct item_setting {
	struct session *session;
	struct menu_item *item;
	char *option, *value;
	void *field;
};

static enum outcome fail_at(const struct item_setting *setting, const char *problem)
{
	return reply_error(setting->session, "%s: \"%.40s\"", problem, setting->option);
}

static enum outcome fail_to_interpret(const struct item_setting *setting)
{
	return fail_at(setting, "Could not interpret value at option");
}

static enum outcome check_stored(const struct item_setting *setting, bool had_memory)
{
	return reply_refusal(setting->session, had_memory ? ACCEPTED : REFUSED_MEMORY);
}

static enum outcome set_text(const struct item_setting *setting)
{
	return check_stored(setting, string_replace(setting->field, setting->item->owner->account,
						    setting->value, setting->session->encoding));
}

static enum outcome set_strings(const struct item_setting *setting)
{
	return check_stored(setting, menu_item_set_strings(setting->item, setting->value,
							   setting->session->encoding));
}

static enum outcome set_boolean(const struct item_setting *setting)
{
	static const char *const names[] = { "false", "true" };
	const size_t choice = value_choice(setting->value, names, COUNT_OF(names));

	if (choice == COUNT_OF(names))
		return fail_to_interpret(setting);
	*(bool *)setting->field = choice;
	return SUCCEEDED;
}

static enum outcome set_checkbox(const struct item_setting *setting)
{
	const size_t state = value_choice(setting->value, checkbox_names, CHECKBOX_STATE_COUNT);

	if (state == CHECKBOX_STATE_COUNT)
		return fail_to_interpret(setting);
	setting->item->value = (int)state;
	return SUCCEEDED;
}

static enum outcome set_within(const struct item_setting *setting, int lowest, int highest)
{
	int64_t number;
	const enum number_fault fault = value_whole(setting->value, 0, &number);

	if (fault == NUMBER_MALFORMED)
		return fail_to_interpret(setting);
	if (fault || number < lowest || number > highest)
		return fail_at(setting, "Value out of range at option");
	*(int *)setting->field = (int)number;
	return SUCCEEDED;
}

static enum outcome set_number(const struct item_setting *setting)
{
	return set_within(setting, INT32_MIN, INT32_MAX);
}

static enum outcome set_length(const struct item_setting *setting)
{
	return set_within(setting, 0, ALPHA_LENGTH_MAX);
}

static enum outcome store_link(struct session *session, const struct menu_item *item, char **link,
			       const char *id)
{
	account_credit(item->owner->account, *link);

	char *copy = account_strdup(item->owner->account, id);

	account_end_credit(item->owner->account);
	if (!copy)
		return reply_refusal(session, REFUSED_MEMORY);
	account_free(*link);
	*link = copy;
	return SUCCEEDED;
}

static const char *const result_names[] = { "none", "close", "quit" };
static const char *const special_links[] = { LINK_NONE, LINK_CLOSE, LINK_QUIT };

/* Sets the item's -prev or -next. link points to its previous_id or its next_id. */
static enum outcome link_item(struct session *session, struct menu_item *item, char **link,
			      const char *id)
{
	const bool is_next = link == &item->next_id;

	if (value_choice(id, special_links, COUNT_OF(special_links)) == COUNT_OF(special_links) &&
	    !menu_find_target(&session->client->menu, id))
		return reply_error(session, "Cannot find %s '%.80s' for item '%.80s'",
				   is_next ? "successor" : "predecessor", id, item->id);
	if (is_next && item->type == ITEM_MENU)
		return reply_error(session, "Cannot set successor of '%.80s': wrong type 'menu'",
				   item->id);
	return store_link(session, item, link, id);
}

static enum outcome set_link(const struct item_setting *setting)
{
	return link_item(setting->session, setting->item, setting->field, setting->value);
}

static enum outcome set_result(const struct item_setting *setting)
{
	const size_t result = value_choice(setting->value, result_names, COUNT_OF(result_names));

	if (result < COUNT_OF(result_names))
		return store_link(setting->session, setting->item, setting->field,
				  special_links[result]);
	fail_to_interpret(setting);
	return reply_error(setting->session, "Found non-option: \"%.40s\"", setting->value);
}

#define OF(type) (1U << ITEM_##type)
#define OF_ANY ((1U << ITEM_TYPE_COUNT) - 1)
#define AT(member) offsetof(struct menu_item, member)

static const struct item_option {
	const char *name;
	unsigned types;
	enum outcome (*set)(const struct item_setting *setting);
	size_t offset;
} options[] = {
	{ "-text", OF_ANY, set_text, AT(label) },
	{ "-is_hidden", OF_ANY, set_boolean, AT(hidden) },
	{ "-prev", OF_ANY, set_link, AT(previous_id) },
	{ "-next", OF_ANY, set_link, AT(next_id) },
	{ "-menu_result", OF(ACTION), set_result, AT(next_id) },
	{ "-value", OF(CHECKBOX), set_checkbox, AT(value) },
	{ "-value", OF(RING) | OF(SLIDER) | OF(NUMERIC), set_number, AT(value) },
	{ "-value", OF(ALPHA) | OF(IP), set_text, AT(text) },
	{ "-allow_gray", OF(CHECKBOX), set_boolean, AT(allow_gray) },
	{ "-strings", OF(RING), set_strings, AT(ring) },
	{ "-minvalue", OF(SLIDER) | OF(NUMERIC), set_number, AT(minimum) },
	{ "-maxvalue", OF(SLIDER) | OF(NUMERIC), set_number, AT(maximum) },
	{ "-stepsize", OF(SLIDER), set_number, AT(slider.step) },
	{ "-mintext", OF(SLIDER), set_text, AT(slider.minimum_text) },
	{ "-maxtext", OF(SLIDER), set_text, AT(slider.maximum_text) },
	{ "-minlength", OF(ALPHA), set_length, AT(minimum) },
	{ "-maxlength", OF(ALPHA), set_length, AT(maximum) },
	{ "-password_char", OF(ALPHA), set_text, AT(alpha.password_mask) },
	{ "-allow_caps", OF(ALPHA), set_boolean, AT(alpha.allow_capitals) },
	{ "-allow_noncaps", OF(ALPHA), set_boolean, AT(alpha.allow_small) },
	{ "-allow_numbers", OF(ALPHA), set_boolean, AT(alpha.allow_digits) },
	{ "-allowed_extra", OF(ALPHA), set_text, AT(alpha.allowed_extra) },
	{ "-v6", OF(IP), set_boolean, AT(v6) },
};

/* Returns the option that the setting names, or NULL after telling the client what is wrong. */
static const struct item_option *find_option(const struct item_setting *setting)
{
	const char *problem = *setting->option == '-' ? "Unknown option" : "Found non-option";

	for (const struct item_option *option = options; option < options + COUNT_OF(options);
	     option++) {
		if (strcmp(option->name, setting->option) != 0)
			continue;
		if (!(option->types & 1U << setting->item->type)) {
			problem = "Option not valid for menuitem type";
		} else if (!setting->value) {
			problem = "Missing value at option";
			break;
		} else {
			return option;
		}
	}
	fail_at(setting, problem);
	return NULL;
}

/* Applies every good option, and answers each bad one with an error. words ends with NULL. */
static enum outcome apply_options(struct session *session, struct menu_item *item,
				  char *const *words)
{
	enum outcome outcome = SUCCEEDED;

	while (*words) {
		struct item_setting setting = {
			.session = session, .item = item, .option = words[0], .value = words[1]
		};
		const struct item_option *option = find_option(&setting);

		setting.field = option ? (char *)item + option->offset : NULL;
		if (!option || option->set(&setting) != SUCCEEDED)
			outcome = ANSWERED;
		menu_item_constrain(item);
		words += option ? 2 : 1;
	}
	menu_refresh(item);
	return outcome;
}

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
	char **words = call->args + 3;
	const char *label = *words && **words != '-' ? *words++ : "";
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
	return apply_options(call->session, item, words);
}

enum outcome cmd_menu_set_item(struct call *call)
{
	if (!call->menu)
		return fail_for_menu(call);

	struct menu_item *item = menu_item_find(&call->client->menu, call->args[1]);

	if (!item)
		return reply_error(call->session, "Cannot find item");
	return apply_options(call->session, item, call->args + 2);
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
		outcome = link_item(call->session, item, &item->previous_id, call->args[1]);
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
