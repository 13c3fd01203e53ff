/* Checks a line against the command table, so that handlers get only what they can use. */
#include "common/values.h"
#include "protocol/commands.h"
#include "protocol/widget_syntax.h"
#include "scene/screen.h"
#include "scene/widget.h"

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

static bool parse_screen(struct call *call, const char *word)
{
	call->screen = session_screen(call->session, word);
	return call->screen;
}

static bool parse_widget(struct call *call, const char *word)
{
	call->widget = widget_find(call->screen, word);
	return call->widget;
}

/* A widget that has changed its type counts as missing. */
static bool parse_region(struct call *call, const char *word)
{
	return parse_widget(call, word) &&
	       (call->widget->type == WIDGET_REGION || call->widget->type == WIDGET_TEXT);
}

static bool parse_spark(struct call *call, const char *word)
{
	return parse_widget(call, word) && call->widget->type == WIDGET_SPARK;
}

static bool parse_widget_type(struct call *call, const char *word)
{
	call->choice = widget_type_by_name(word);
	return call->choice < WIDGET_TYPE_COUNT;
}

static bool parse_menu(struct call *call, const char *word)
{
	call->menu = *word ? menu_item_find(&call->client->menu, word) : call->client->menu.root;
	return call->menu || !*word;
}

static bool parse_time(struct call *call, const char *word)
{
	return value_whole(word, 10, &call->number) == NUMBER_OK && call->number >= 0 &&
	       call->number <= TIME_MAX_MS;
}

static bool parse_row(struct call *call, const char *word)
{
	return value_whole(word, 10, &call->number) == NUMBER_OK && call->number >= 1 &&
	       call->number <= NUMBER_MAX;
}

static bool parse_percent(struct call *call, const char *word)
{
	return value_whole(word, 10, &call->number) == NUMBER_OK && call->number >= 0 &&
	       call->number <= 100;
}

static bool parse_switch(struct call *call, const char *word)
{
	static const char *const names[] = { "off", "on" };

	call->choice = value_choice(word, names, COUNT_OF(names));
	return call->choice < COUNT_OF(names);
}

static bool parse_encoding(struct call *call, const char *word)
{
	call->choice = value_choice(word, encoding_names, ENCODING_COUNT);
	return call->choice < ENCODING_COUNT;
}

static const struct {
	bool (*parse)(struct call *call, const char *word);
	const char *error;
} checks[ARG_COUNT] = {
	[ARG_SCREEN] = { parse_screen, "Unknown screen id" },
	[ARG_SCREEN_INVALID] = { parse_screen, "Invalid screen id" },
	[ARG_WIDGET] = { parse_widget, "Unknown widget id" },
	[ARG_WIDGET_INVALID] = { parse_widget, "Invalid widget id" },
	[ARG_REGION] = { parse_region, "Unknown widget id" },
	[ARG_SPARK] = { parse_spark, "Unknown widget id" },
	[ARG_WIDGET_TYPE] = { parse_widget_type, "Invalid widget type" },
	[ARG_MENU] = { parse_menu, "Cannot find menu id" },
	[ARG_TIME] = { parse_time, "Invalid time: give whole milliseconds, up to ten years" },
	[ARG_ROW] = { parse_row, "Invalid row: give a number from 1" },
	[ARG_PERCENT] = { parse_percent, "Invalid percentage: give a whole number from 0 to 100" },
	[ARG_SWITCH] = { parse_switch, "Invalid switch: give on or off" },
	[ARG_ENCODING] = { parse_encoding,
			   "Unknown encoding: give auto, utf-8, latin-1, raw, koi8-r, "
			   "cp1251, iso-8859-5, auto-raw or auto-ks0073" },
};

/* SUCCEEDED if this client may use the command now. */
static enum outcome check_allowed(struct session *session, const struct protocol_command *command)
{
	if (!session->client && !(command->flags & BEFORE_HELLO))
		return reply_error(session, "Function returned error \"%s\"", command->name);
	if (session_require(session, command->access, command->name) != SUCCEEDED)
		return ANSWERED;
	if ((command->flags & UNBATCHED) && session->muted_error)
		return reply_error(session, "%s cannot stand between begin and commit",
				   command->name);
	if ((command->flags & NEEDS_NAME) && !(session->client && session->client->name))
		return reply_error(session, "You need to give your client a name first");
	return SUCCEEDED;
}

static enum outcome check_arguments(struct call *call, const struct protocol_command *command)
{
	const char *only_screen = call->session->only_screen;

	if (call->count < command->min_args || call->count > command->max_args)
		return reply_error(call->session, "Usage: %s%s%s", command->name,
				   command->usage ? " " : "", command->usage ? command->usage : "");
	if (only_screen && (!call->count || strcmp(call->args[0], only_screen) != 0))
		return reply_error(call->session,
				   "Each command must name the screen that begin named");
	for (size_t i = 0; i < MIN(call->count, CHECKED_ARGS_MAX); i++) {
		const enum argument type = command->types[i];

		if (type != ARG_WORD && !checks[type].parse(call, call->args[i]))
			return reply_error(call->session, "%s", checks[type].error);
	}
	return SUCCEEDED;
}

enum outcome dispatch(struct session *session, char *line)
{
	struct words words;

	if (!words_split(line, &words))
		return reply_error(session, "Could not parse command");
	session_log_command(session, &words);

	const char *name = words.count ? words.word[0] : "";
	const struct protocol_command *command = command_find(name);
	struct call call = {
		.session = session,
		.scene = session->scene,
		.client = session->client,
		.args = words.word + 1,
		.count = words.count - 1,
	};

	if (!command)
		return reply_error(session, "Invalid command \"%.40s\"", name);
	if (check_allowed(session, command) != SUCCEEDED ||
	    check_arguments(&call, command) != SUCCEEDED)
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
