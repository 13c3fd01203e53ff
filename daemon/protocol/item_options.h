/* The options of menu_add_item and menu_set_item. */
#pragma once

#include "protocol/call.h"

/* Apply every good option, and answer each bad one. words ends with NULL. */
enum outcome item_options_apply(struct session *session, struct menu_item *item,
				char *const *words);

/* Set an item's -prev or -next, which are its previous_id and next_id. */
enum outcome item_link(struct session *session, struct menu_item *item, char **link,
		       const char *id);
