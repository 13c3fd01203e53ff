/* Checks a line against the command table, so that handlers get only what they can use. */
#include "protocol/commands.h"
#include "protocol/values.h"
#include "protocol/widget_syntax.h"

#include <string.h>

/* Ten years: for ever in practice, and far from overflow in microseconds. */
#define TIME_MAX_MS (MS_PER_S * 3600 * 24 * 3650)

struct screen *session_screen(const struct session *session, const char *id)
{
	struct screen *own = screen_find(session->client, id);

	struct screen *kept =
		own || !session->uses_kept ? NULL : screen_find(&session->scene->kept, id);

	return kept && session_may_change(session, kept) ? kept : own;
}

static bool is_screen(struct call *call, const char *word)
{
	call->screen = session_screen(call->session, word);
	return call->screen;
}

static bool is_widget(struct call *call, const char *word)
{
	call->widget = widget_find(call->screen, word);
	return call->widget;
}

/* A widget that has become another type is, to whoever appends to it, gone. */
static bool is_region(struct call *call, const char *word)
{
	return is_widget(call, word) && call->widget->type == WIDGET_REGION;
}

static bool is_spark(struct call *call, const char *word)
{
	return is_widget(call, word) && call->widget->type == WIDGET_SPARK;
}

static bool is_widget_type(struct call *call, const char *word)
{
	call->choice = widget_type_by_name(word);
	return call->choice < WIDGET_TYPE_COUNT;
}

static bool is_menu(struct call *call, const char *word)
{
	call->menu = *word ? menu_item_find(call->client, word) : call->client->menu;
	return call->menu || !*word;
}

static bool is_time(struct call *call, const char *word)
{
	return value_whole(word, 10, &call->number) == NUMBER_OK && call->number >= 0 &&
	       call->number <= TIME_MAX_MS;
}

static bool is_row(struct call *call, const char *word)
{
	return value_whole(word, 10, &call->number) == NUMBER_OK && call->number >= 1 &&
	       call->number <= NUMBER_MAX;
}

static bool is_switch(struct call *call, const char *word)
{
	static const char *const names[] = { "off", "on" };

	call->choice = value_choice(word, names, COUNT_OF(names));
	return call->choice < COUNT_OF(names);
}

static bool is_encoding(struct call *call, const char *word)
{
	call->choice = value_choice(word, encoding_names, ENCODING_COUNT);
	return call->choice < ENCODING_COUNT;
}

static const struct {
	bool (*holds)(struct call *call, const char *word);
	const char *error;
} checks[ARG_COUNT] = {
	[ARG_SCREEN] = { is_screen, "Unknown screen id" },
	[ARG_SCREEN_INVALID] = { is_screen, "Invalid screen id" },
	[ARG_WIDGET] = { is_widget, "Unknown widget id" },
	[ARG_WIDGET_INVALID] = { is_widget, "Invalid widget id" },
	[ARG_REGION] = { is_region, "Unknown widget id" },
	[ARG_SPARK] = { is_spark, "Unknown widget id" },
	[ARG_WIDGET_TYPE] = { is_widget_type, "Invalid widget type" },
	[ARG_MENU] = { is_menu, "Cannot find menu id" },
	[ARG_TIME] = { is_time, "Invalid time: give whole milliseconds, up to ten years" },
	[ARG_ROW] = { is_row, "Invalid row: give a number from 1" },
	[ARG_SWITCH] = { is_switch, "Invalid switch: give on or off" },
	[ARG_ENCODING] = { is_encoding, "Unknown encoding: give auto, utf-8, latin-1, raw, koi8-r, "
					"cp1251 or iso-8859-5" },
};

/* SUCCEEDED if this client may use the command now. */
static enum outcome admit(struct session *session, const struct command *command)
{
	if (!session->client && !(command->flags & BEFORE_HELLO))
		return fail(session, "Function returned error \"%s\"", command->name);
	if (session_require(session, command->access, command->name) != SUCCEEDED)
		return ANSWERED;
	if ((command->flags & UNBATCHED) && session->muted_error)
		return fail(session, "%s cannot stand between begin and commit", command->name);
	if ((command->flags & NEEDS_NAME) && !(session->client && session->client->name))
		return fail(session, "You need to give your client a name first");
	return SUCCEEDED;
}

static enum outcome check_arguments(struct call *call, const struct command *command)
{
	const char *only_screen = call->session->only_screen;

	if (call->count < command->min_args || call->count > command->max_args)
		return fail(call->session, "Usage: %s%s%s", command->name,
			    command->usage ? " " : "", command->usage ? command->usage : "");
	if (only_screen && (!call->count || strcmp(call->args[0], only_screen) != 0))
		return fail(call->session, "Each command must name the screen that begin named");
	for (size_t i = 0; i < MIN(call->count, CHECKED_ARGS_MAX); i++) {
		const enum argument type = command->types[i];

		if (type != ARG_WORD && !checks[type].holds(call, call->args[i]))
			return fail(call->session, "%s", checks[type].error);
	}
	return SUCCEEDED;
}

enum outcome dispatch(struct session *session, char *line)
{
	struct words words;

	if (!words_split(line, &words))
		return fail(session, "Could not parse command");

	const char *name = words.count ? words.word[0] : "";
	const struct command *command = command_find(name);
	struct call call = {
		.session = session,
		.scene = session->scene,
		.client = session->client,
		.args = words.word + 1,
		.count = words.count - 1,
	};

	if (!command)
		return fail(session, "Invalid command \"%.40s\"", name);
	if (admit(session, command) != SUCCEEDED || check_arguments(&call, command) != SUCCEEDED)
		return ANSWERED;
	return command->run(&call);
}

bool dispatch_muted(struct session *session, char *line, char error[ERROR_SIZE])
{
	error[0] = '\0';
	session->muted_error = error;
	dispatch(session, line);
	session->muted_error = NULL;
	return !error[0];
}
