/* Commands that make, change and remove screens, and the options of screen_set. */
#include "common/values.h"
#include "protocol/handlers.h"
#include "scene/kept.h"
#include "scene/layout.h"
#include "scene/progress.h"
#include "scene/rotation.h"
#include "scene/screen.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

bool backlight_request_set(struct backlight_request *request, const char *mode)
{
	const size_t choice = value_choice(mode, choice_names, COUNT_OF(choice_names));

	if (choice < COUNT_OF(choice_names))
		*request = (struct backlight_request){ (enum choice)choice, PULSE_NONE };
	else if (strcmp(mode, "blink") == 0)
		request->pulse = PULSE_BLINK;
	else if (strcmp(mode, "flash") == 0)
		request->pulse = PULSE_FLASH;
	else if (strcmp(mode, "toggle") != 0)
		return false;
	else if (request->pulse == PULSE_NONE && request->state != CHOICE_OPEN)
		request->state = request->state == CHOICE_ON ? CHOICE_OFF : CHOICE_ON;
	return true;
}

/* Old clients give a priority as a number, in which lower is more urgent. */
enum { LAST_FOREGROUND_NUMBER = 64, LAST_INFO_NUMBER = 191 };

static const char *const cursor_names[CURSOR_STYLE_COUNT] = { "off", "on", "under", "block" };

/* Each setter returns an error message or NULL. As in LCDd, most ignore a bad value in silence. */

/* LCDproc's clients send -name, which glyphd has no use for. */
static const char *set_name(struct screen *screen, const char *value)
{
	(void)screen, (void)value;
	return NULL;
}

static const char *set_if_positive(int *field, const char *value, int limit)
{
	const int number = value_leading(value, limit);

	if (number > 0)
		*field = number;
	return NULL;
}

static const char *set_width(struct screen *screen, const char *value)
{
	return set_if_positive(&screen->width, value, NUMBER_MAX);
}

static const char *set_height(struct screen *screen, const char *value)
{
	return set_if_positive(&screen->height, value, NUMBER_MAX);
}

static const char *set_duration(struct screen *screen, const char *value)
{
	return set_if_positive(&screen->duration_frames, value, INT32_MAX);
}

static const char *set_timeout(struct screen *screen, const char *value)
{
	const int64_t frames = value_leading(value, INT32_MAX);

	if (frames > 0)
		rotation_set_timeout(screen, frames * screen->owner->scene->settings.frame_us);
	return NULL;
}

static const char *set_priority(struct screen *screen, const char *value)
{
	const int number = value_leading(value, NUMBER_MAX);
	enum priority priority = (enum priority)value_choice(value, priority_names, PRIORITY_COUNT);

	if (number > 0)
		priority = number <= LAST_FOREGROUND_NUMBER ? PRIORITY_FOREGROUND
			   : number <= LAST_INFO_NUMBER	    ? PRIORITY_INFO
							    : PRIORITY_BACKGROUND;
	if (priority == PRIORITY_COUNT)
		return "invalid argument at -priority";
	rotation_set_priority(screen, priority);
	return NULL;
}

static const char *set_heartbeat(struct screen *screen, const char *value)
{
	const size_t choice = value_choice(value, choice_names, COUNT_OF(choice_names));

	if (choice < COUNT_OF(choice_names))
		screen->heartbeat = (enum choice)choice;
	return NULL;
}

static const char *set_backlight(struct screen *screen, const char *value)
{
	return backlight_request_set(&screen->backlight, value) ? NULL : "unknown backlight mode";
}

static const char *set_cursor(struct screen *screen, const char *value)
{
	const size_t style = value_choice(value, cursor_names, CURSOR_STYLE_COUNT);

	if (style < CURSOR_STYLE_COUNT)
		screen->cursor = (enum cursor_style)style;
	return NULL;
}

static const char *set_position(const struct screen *screen, int *field, const char *value,
				int size)
{
	const int position = value_leading(value, NUMBER_MAX);
	/* A saved cursor may lie outside a screen that has shrunk. */
	const int last = screen->owner->scene->restoring ? NUMBER_MAX : size;

	if (position < 1 || position > last)
		return "Cursor position outside screen";
	*field = position;
	return NULL;
}

static const char *set_cursor_x(struct screen *screen, const char *value)
{
	return set_position(screen, &screen->cursor_x, value, screen_width(screen));
}

static const char *set_cursor_y(struct screen *screen, const char *value)
{
	return set_position(screen, &screen->cursor_y, value, layout_screen_height(screen));
}

static const char *set_switch(const struct screen *screen, bool *field, const char *value)
{
	if (!screen_is_kept(screen) || (strcmp(value, "on") != 0 && strcmp(value, "off") != 0))
		return "invalid parameter";
	*field = strcmp(value, "on") == 0;
	return NULL;
}

static const char *set_dismissible(struct screen *screen, const char *value)
{
	return set_switch(screen, &screen->dismissible, value);
}

static const char *set_until_read(struct screen *screen, const char *value)
{
	return set_switch(screen, &screen->until_read, value);
}

static const struct screen_option {
	const char *name;
	const char *(*set)(struct screen *screen, const char *value);
} options[] = {
	{ "name", set_name },
	{ "wid", set_width },
	{ "hgt", set_height },
	{ "priority", set_priority },
	{ "duration", set_duration },
	{ "timeout", set_timeout },
	{ "heartbeat", set_heartbeat },
	{ "backlight", set_backlight },
	{ "cursor", set_cursor },
	{ "cursor_x", set_cursor_x },
	{ "cursor_y", set_cursor_y },
	{ "dismissible", set_dismissible },
	{ "until_read", set_until_read },
};

static const struct screen_option *find_option(const char *word)
{
	for (size_t i = 0; i < COUNT_OF(options); i++)
		if (strcmp(value_undashed(word), options[i].name) == 0)
			return &options[i];
	return NULL;
}

static bool is_denied_to_guests(const struct screen *screen, const struct screen_option *option,
				const char *value)
{
	const size_t priority = value_choice(value, priority_names, PRIORITY_COUNT);

	if (!screen_is_kept(screen))
		return false;
	if (option->set == set_backlight)
		return strcmp(value, choice_names[CHOICE_OPEN]) != 0;
	return option->set == set_priority &&
	       (priority == PRIORITY_ALERT || priority == PRIORITY_INPUT);
}

/* Applies each option and gives each its own reply, as LCDd does. words ends with NULL. */
static void apply_options(struct session *session, struct screen *screen, char *const *words)
{
	while (*words) {
		const struct screen_option *option = find_option(*words++);

		if (option && !*words) {
			reply_error(session, "-%s requires a parameter", option->name);
			break;
		}
		if (option && session->access == ACCESS_GUEST &&
		    is_denied_to_guests(screen, option, *words)) {
			session_refuse_guest(session,
					     "give a kept screen alert priority or a backlight");
			words++;
			continue;
		}

		const char *error = option ? option->set(screen, *words++) : "invalid parameter";

		if (error)
			reply_error(session, "%s", error);
		else
			reply_line(session, "success");
	}
	screen_touch(screen);
}

void screen_options_write(const struct screen *screen, FILE *out)
{
	static const char *const pulses[] = { "", " -backlight blink", " -backlight flash" };
	const int64_t frame_us = screen->owner->scene->settings.frame_us;

	fprintf(out, " -priority %s -heartbeat %s -backlight %s%s",
		priority_names[screen->priority], choice_names[screen->heartbeat],
		choice_names[screen->backlight.state], pulses[screen->backlight.pulse]);
	if (screen->dismissible)
		fputs(" -dismissible on", out);
	if (screen->until_read)
		fputs(" -until_read on", out);
	if (screen->width)
		fprintf(out, " -wid %d", screen->width);
	if (screen->height)
		fprintf(out, " -hgt %d", screen->height);
	if (screen->duration_frames)
		fprintf(out, " -duration %d", screen->duration_frames);
	if (screen->timeout_us != NEVER)
		fprintf(out, " -timeout %" PRId64,
			MAX(1, (screen->timeout_us + frame_us - 1) / frame_us));
	if (screen->cursor != CURSOR_OFF || screen->cursor_x > 1 || screen->cursor_y > 1)
		fprintf(out, " -cursor %s -cursor_x %d -cursor_y %d", cursor_names[screen->cursor],
			screen->cursor_x, screen->cursor_y);
}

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
	/* The screen is looked up here, because LCDd gives this error before it looks. */
	if (call->count == 1)
		return reply_error(call->session, "What do you want to set?");
	call->screen = session_screen(call->session, call->args[0]);
	if (!call->screen)
		return reply_error(call->session, "Unknown screen id");
	apply_options(call->session, call->screen, call->args + 1);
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
