/* Commands that make, change and remove screens. */
#include "common/values.h"
#include "protocol/handlers.h"
#include "protocol/screen_options.h"
#include "scene/kept.h"
#include "scene/layout.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/screen.h"

#include <limits.h>

enum outcome cmd_screen_add(struct call *call)
{
	if (screen_find(call->client, call->args[0]))
		return reply_error(call->session, "Screen already exists");
	return reply_refusal(call->session,
			     screen_create(call->client, call->args[0], &call->screen));
}

enum outcome cmd_screen_del(struct call *call)
{
	screen_destroy(call->screen);
	return SUCCEEDED;
}

enum outcome cmd_screen_set(struct call *call)
{
	/* LCDd asks this before it looks for the screen, so the table cannot do the looking. */
	if (call->count == 1)
		return reply_error(call->session, "What do you want to set?");
	call->screen = session_screen(call->session, call->args[0]);
	if (!call->screen)
		return reply_error(call->session, "Unknown screen id");
	screen_options_apply(call->session, call->screen, call->args + 1);
	return ANSWERED;
}

enum outcome cmd_screen_keep(struct call *call)
{
	const char *name = call->args[0];

	if (!*name)
		return reply_error(call->session, "A kept screen needs a name");
	if (call->client != &call->scene->kept && screen_find(call->client, name))
		return reply_error(call->session,
				   "This client has its own screen of that name: choose another");

	const enum access access = call->session->access;
	struct screen *existing = screen_find(&call->scene->kept, name);

	if (existing && !session_may_change(call->session, existing))
		return session_refuse_guest(call->session,
					    "change a kept screen that no guest made");
	if (!existing && access == ACCESS_GUEST &&
	    call->scene->kept.screens.count >= KEPT_SCREENS_MAX / 2)
		return session_refuse_guest(call->session,
					    "use the second half of the kept screens");
	/* Whoever takes a name over from a guest starts afresh, with none of its settings. */
	if (existing && access > ACCESS_GUEST && screen_is_guests(existing)) {
		screen_destroy(existing);
		progress_forget(call->scene);
		existing = NULL;
	}

	const enum refusal refusal = kept_open(call->scene, name, &call->screen);

	if (refusal)
		return reply_refusal(call->session, refusal);
	if (!call->session->only_screen)
		kept_make_room(call->scene);
	/* A screen that a local script has begun to use is no longer open to guests. */
	if (!existing || (existing->made_by_guest && access >= ACCESS_LOCAL)) {
		call->screen->made_by_guest = access < ACCESS_LOCAL;
		screen_touch(call->screen);
	}
	call->session->uses_kept = true;
	if (call->count > 1)
		kept_set_ttl(call->screen, &call->screen->expires_us, call->number);
	if (call->number)
		rotation_prefer(call->screen);
	return SUCCEEDED;
}

enum outcome cmd_screen_forget(struct call *call)
{
	struct screen *screen = screen_find(&call->scene->kept, call->args[0]);

	if (!screen)
		return reply_error(call->session, "No kept screen named \"%.200s\"", call->args[0]);
	if (!session_may_change(call->session, screen))
		return session_refuse_guest(call->session,
					    "remove a kept screen that no guest made");
	screen_destroy(screen);
	return SUCCEEDED;
}

enum outcome cmd_screen_clear(struct call *call)
{
	const int top = call->number > 1 ? (int)call->number : INT_MIN;

	layout_erase(call->screen, (struct box){ INT_MIN, top, INT_MAX, INT_MAX });
	return SUCCEEDED;
}

enum outcome cmd_screen_erase(struct call *call)
{
	int64_t edges[4];

	for (size_t i = 0; i < COUNT_OF(edges); i++)
		if (value_whole(call->args[i + 1], 10, &edges[i]) || edges[i] < 1 ||
		    edges[i] > NUMBER_MAX)
			return reply_error(call->session, "Invalid coordinates");
	layout_erase(call->screen,
		     (struct box){ (int)edges[0], (int)edges[1], (int)edges[2], (int)edges[3] });
	if (screen_is_kept(call->screen) && layout_is_empty(call->screen))
		screen_destroy(call->screen);
	return SUCCEEDED;
}
