/*
 * The table of commands, and the dispatcher that checks each line against its row, so that a
 * handler gets only arguments that it can use. Commands are logged here at the debug level, without
 * any password.
 */
#include "common/values.h"
#include "protocol/handlers.h"
#include "protocol/widget_syntax.h"
#include "scene/screen.h"
#include "scene/widget.h"

#include <inttypes.h>
#include <string.h>

/* The type of an argument. Each note names the member of struct call that gets its value. */
enum argument {
	ARG_WORD,	    /* none: any word is accepted */
	ARG_SCREEN,	    /* screen */
	ARG_SCREEN_INVALID, /* screen; LCDd's error says "Invalid" here, not "Unknown" */
	ARG_WIDGET,	    /* widget, on that screen */
	ARG_WIDGET_INVALID, /* widget; LCDd's error says "Invalid" here too */
	ARG_REGION,	    /* widget, which must be a region or a text */
	ARG_SPARK,	    /* widget, which must be a spark */
	ARG_WIDGET_TYPE,    /* choice */
	ARG_MENU,	    /* menu */
	ARG_TIME,	    /* number, in ms */
	ARG_ROW,	    /* number */
	ARG_PERCENT,	    /* number */
	ARG_SWITCH,	    /* choice: 0 for off, 1 for on */
	ARG_ENCODING,	    /* choice */
	ARG_COUNT
};

enum command_flag {
	BEFORE_HELLO = 1 << 0,
	NEEDS_NAME = 1 << 1,
	UNBATCHED = 1 << 2, /* The command is refused between begin and commit. */
};

enum { CHECKED_ARGS_MAX = 3, ANY = WORDS_MAX };

struct protocol_command {
	const char *name;
	handler_fn *run;
	struct {
		uint8_t min, max;
	} args;
	enum argument types[CHECKED_ARGS_MAX];
	unsigned flags;
	enum access access; /* the least access that may use the command */
	const char *usage;  /* NULL if it takes no arguments, or any number */
};

#define SCREEN_SET_USAGE                                                                           \
	"<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] "                   \
	"[-duration <int>] [-timeout <int>] [-heartbeat <type>] [-backlight <type>] "              \
	"[-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]"

/*
 * The rows are in order of name, for bsearch(). The usage texts of LCDproc's commands are replies
 * that clients may match, so they must not change.
 */
/* clang-format off */
static const struct protocol_command commands[] = {
	{ "backlight", cmd_backlight, .args = { 1, 1 }, .usage = "{on|off|toggle|blink|flash}" },
	{ "begin", cmd_begin, .args = { 0, 1 }, .flags = UNBATCHED, .usage = "[<kept screen>]" },
	{ "bye", cmd_bye, .args = { 0, ANY }, .flags = BEFORE_HELLO | UNBATCHED },
	{ "capabilities", cmd_capabilities, .args = { 0, 0 }, .flags = UNBATCHED },
	{ "client_add_key", cmd_client_add_key, .args = { 1, ANY },
	  .usage = "[-exclusively|-shared] {<key>}+" },
	{ "client_del_key", cmd_client_del_key, .args = { 1, ANY }, .usage = "{<key>}+" },
	{ "client_set", cmd_client_set, .args = { 2, 2 }, .usage = "-name <name>" },
	{ "commit", cmd_commit, .args = { 0, 0 } },
	{ "display_backlight", cmd_display_backlight, .args = { 1, 2 },
	  .types = { ARG_WORD, ARG_TIME }, .access = ACCESS_REMOTE,
	  .usage = "{on|off|open|<color>} [<ms>]" },
	{ "display_brightness", cmd_display_brightness, .args = { 1, 1 }, .types = { ARG_PERCENT },
	  .access = ACCESS_REMOTE, .usage = "<percent>" },
	{ "display_contrast", cmd_display_contrast, .args = { 1, 1 }, .types = { ARG_PERCENT },
	  .access = ACCESS_REMOTE, .usage = "<percent>" },
	{ "display_off_brightness", cmd_display_off_brightness, .args = { 1, 1 },
	  .types = { ARG_PERCENT }, .access = ACCESS_REMOTE, .usage = "<percent>" },
	{ "display_power", cmd_display_power, .args = { 1, 1 }, .types = { ARG_SWITCH },
	  .access = ACCESS_REMOTE, .usage = "{on|off}" },
	{ "display_wake", cmd_display_wake, .args = { 0, 0 }, .flags = UNBATCHED },
	{ "encoding", cmd_encoding, .args = { 1, 1 }, .types = { ARG_ENCODING },
	  .usage = "<name>" },
	{ "glyph_del", cmd_glyph_del, .args = { 1, 1 }, .usage = "<name>" },
	{ "glyph_forget", cmd_glyph_forget, .args = { 1, 1 }, .access = ACCESS_REMOTE,
	  .usage = "<name>" },
	{ "glyph_keep", cmd_glyph_keep, .args = { 2, 3 }, .access = ACCESS_REMOTE,
	  .usage = "<name> <rows> [<stand-in>]" },
	{ "glyph_list", cmd_glyph_list, .args = { 0, 0 }, .flags = UNBATCHED },
	{ "glyph_set", cmd_glyph_set, .args = { 2, 3 }, .usage = "<name> <rows> [<stand-in>]" },
	{ "hello", cmd_hello, .args = { 0, ANY }, .flags = BEFORE_HELLO | UNBATCHED },
	{ "info", cmd_info, .args = { 0, ANY }, .flags = UNBATCHED },
	{ "key_add", cmd_key_add, .args = { 2, ANY }, .types = { ARG_SCREEN },
	  .usage = "screen_id {<key>}+" },
	{ "key_del", cmd_key_del, .args = { 2, ANY }, .types = { ARG_SCREEN },
	  .usage = "screen_id {<key>}+" },
	{ "key_press", cmd_key_press, .args = { 1, 1 }, .access = ACCESS_TRUSTED,
	  .usage = "<key>" },
	{ "key_wait", cmd_key_wait, .args = { 0, ANY }, .access = ACCESS_LOCAL,
	  .usage = "[<key>]+" },
	{ "key_watch", cmd_key_watch, .args = { 1, 1 }, .types = { ARG_SWITCH },
	  .access = ACCESS_TRUSTED, .usage = "{on|off}" },
	{ "menu_add_item", cmd_menu_add_item, .args = { 3, ANY }, .types = { ARG_MENU },
	  .flags = NEEDS_NAME, .usage = "<menuid> <newitemid> <type> [<text>] [<option>]+" },
	{ "menu_del_item", cmd_menu_del_item, .args = { 2, 2 }, .usage = "<menuid> <itemid>" },
	{ "menu_goto", cmd_menu_goto, .args = { 1, 2 }, .usage = "<menuid> [<predecessor_id>]" },
	{ "menu_set_item", cmd_menu_set_item, .args = { 3, ANY }, .types = { ARG_MENU },
	  .usage = "<menuid> <itemid> {<option>}+" },
	{ "menu_set_main", cmd_menu_set_main, .args = { 1, 1 }, .usage = "<menuid>" },
	{ "noop", cmd_noop, .args = { 0, ANY } },
	{ "output", cmd_output, .args = { 1, 1 }, .usage = "{on|off|<num>}" },
	{ "region_append", cmd_region_append, .args = { 3, 3 }, .types = { ARG_SCREEN, ARG_REGION },
	  .usage = "<screenid> <widgetid> <text>" },
	{ "region_replace", cmd_region_replace, .args = { 3, 3 },
	  .types = { ARG_SCREEN, ARG_REGION }, .usage = "<screenid> <widgetid> <text>" },
	{ "screen_add", cmd_screen_add, .args = { 1, 1 }, .usage = "<screenid>" },
	{ "screen_clear", cmd_screen_clear, .args = { 1, 2 }, .types = { ARG_SCREEN, ARG_ROW },
	  .usage = "<screenid> [<row>]" },
	{ "screen_del", cmd_screen_del, .args = { 1, 1 }, .types = { ARG_SCREEN },
	  .usage = "<screenid>" },
	{ "screen_erase", cmd_screen_erase, .args = { 5, 5 }, .types = { ARG_SCREEN },
	  .usage = "<screenid> <left> <top> <right> <bottom>" },
	{ "screen_forget", cmd_screen_forget, .args = { 1, 1 }, .usage = "<name>" },
	{ "screen_keep", cmd_screen_keep, .args = { 1, 2 }, .types = { ARG_WORD, ARG_TIME },
	  .usage = "<name> [<ms>]" },
	{ "screen_list", cmd_screen_list, .args = { 0, 0 }, .flags = UNBATCHED },
	{ "screen_set", cmd_screen_set, .args = { 1, ANY }, .usage = SCREEN_SET_USAGE },
	{ "sleep", cmd_sleep, .args = { 1, 1 }, .usage = "<secs>" },
	{ "snapshot", cmd_snapshot, .args = { 0, 0 }, .flags = UNBATCHED, .access = ACCESS_LOCAL },
	{ "spark_append", cmd_spark_append, .args = { 3, ANY }, .types = { ARG_SCREEN, ARG_SPARK },
	  .usage = "<screenid> <widgetid> {<value>}+" },
	{ "status", cmd_status, .args = { 0, 0 }, .flags = UNBATCHED },
	{ "test_func", cmd_test_func, .args = { 0, ANY }, .flags = BEFORE_HELLO | UNBATCHED },
	{ "text_check", cmd_text_check, .args = { 1, 1 }, .flags = UNBATCHED, .usage = "<text>" },
	{ "watch", cmd_watch, .args = { 1, 1 }, .types = { ARG_SWITCH }, .flags = UNBATCHED,
	  .access = ACCESS_LOCAL, .usage = "{on|off}" },
	{ "widget_add", cmd_widget_add, .args = { 3, 5 },
	  .types = { ARG_SCREEN_INVALID, ARG_WORD, ARG_WIDGET_TYPE },
	  .usage = "<screenid> <widgetid> <widgettype> [-in <id>]" },
	{ "widget_del", cmd_widget_del, .args = { 2, 2 },
	  .types = { ARG_SCREEN_INVALID, ARG_WIDGET_INVALID }, .usage = "<screenid> <widgetid>" },
	{ "widget_expire", cmd_widget_expire, .args = { 3, 4 },
	  .types = { ARG_SCREEN, ARG_WIDGET, ARG_TIME },
	  .usage = "<screenid> <widgetid> <ms> [unsaved]" },
	{ "widget_place", cmd_widget_place, .args = { 5, ANY },
	  .types = { ARG_SCREEN, ARG_WORD, ARG_WIDGET_TYPE },
	  .usage = "<screenid> <widgetid> <widgettype> {replace|cover} <widget-SPECIFIC-data>" },
	{ "widget_put", cmd_widget_put, .args = { 4, ANY },
	  .types = { ARG_SCREEN, ARG_WORD, ARG_WIDGET_TYPE },
	  .usage = "<screenid> <widgetid> <widgettype> <widget-SPECIFIC-data>" },
	{ "widget_rows", cmd_widget_rows, .args = { 2, 2 }, .types = { ARG_SCREEN, ARG_WIDGET },
	  .flags = UNBATCHED, .usage = "<screenid> <widgetid>" },
	{ "widget_set", cmd_widget_set, .args = { 3, ANY }, .types = { ARG_SCREEN, ARG_WIDGET },
	  .usage = "<screenid> <widgetid> <widget-SPECIFIC-data>" },
};
/* clang-format on */

static int compare_name(const void *name, const void *command)
{
	return strcmp(name, ((const struct protocol_command *)command)->name);
}

static const struct protocol_command *command_find(const char *name)
{
	return bsearch(name, commands, COUNT_OF(commands), sizeof(commands[0]), compare_name);
}

enum { LOGGED_BYTES_MAX = 900 };

/* The session that loads a state file has no host, and is not logged. */
static bool is_logged(const struct session *session)
{
	return session->host && log_is_enabled(LEVEL_DEBUG);
}

/*
 * Returns how many of a command's first words cannot be a password. A menu item's options are all
 * left out, because its mask may be set later, and a misspelt option would give its value away.
 */
static size_t count_safe_words(const struct session *session, const struct words *words)
{
	const char *name = words->count ? words->word[0] : "";

	if (!command_find(name) || (strcmp(name, "key_press") == 0 && session->scene->menu.open))
		return 1;
	if (strcmp(name, "menu_add_item") == 0)
		return 4;
	return strcmp(name, "menu_set_item") == 0 ? 3 : WORDS_MAX;
}

void session_log_command(struct session *session, const struct words *words)
{
	char line[LOGGED_BYTES_MAX + 1 + QUOTED_SIZE(LINE_SIZE)];
	size_t size = 0, logged = 0;

	if (!is_logged(session))
		return;

	const size_t safe_count = count_safe_words(session, words);

	session->may_hold_password = safe_count < words->count && command_find(words->word[0]);
	for (; logged < MIN(safe_count, words->count) && size < LOGGED_BYTES_MAX; logged++) {
		line[size++] = ' ';
		size += words_quote(line + size, words->word[logged]);
	}
	log_debug("client %" PRIu64 ":%.*s%s", session->number, (int)MIN(size, LOGGED_BYTES_MAX),
		  line, logged < words->count || size > LOGGED_BYTES_MAX ? " ..." : "");
}

void session_log_refusal(const struct session *session, const char *error)
{
	/* An error quotes the client's words, so it is cut at the first quotation mark. */
	const size_t size = session->may_hold_password ? strcspn(error, "\"'") : strlen(error);

	if (is_logged(session))
		log_debug("client %" PRIu64 " was refused: %.*s%s", session->number, (int)size,
			  error, error[size] ? "..." : "");
}

/* Ten years is longer than anyone needs, and is far from overflowing in microseconds. */
#define TIME_MAX_MS (MS_PER_S * 3600 * 24 * 3650)

static bool parse_number(struct call *call, const char *word, int64_t lowest, int64_t highest)
{
	return value_whole(word, 10, &call->number) == NUMBER_OK && call->number >= lowest &&
	       call->number <= highest;
}

/* Stores the argument's value in the call. Returns false if the word is not of this type. */
static bool parse_argument(struct call *call, enum argument type, const char *word)
{
	switch (type) {
	case ARG_SCREEN:
	case ARG_SCREEN_INVALID:
		call->screen = session_screen(call->session, word);
		return call->screen;
	case ARG_WIDGET:
	case ARG_WIDGET_INVALID:
		call->widget = widget_find(call->screen, word);
		return call->widget;
	/* A widget of another type counts as missing, since widget_put may have changed it. */
	case ARG_REGION:
		call->widget = widget_find(call->screen, word);
		return call->widget && (call->widget->type == WIDGET_REGION ||
					widget_type_is_text(call->widget->type));
	case ARG_SPARK:
		call->widget = widget_find(call->screen, word);
		return call->widget && call->widget->type == WIDGET_SPARK;
	case ARG_WIDGET_TYPE:
		call->choice = widget_type_by_name(word);
		return call->choice < WIDGET_TYPE_COUNT;
	case ARG_MENU:
		call->menu =
			*word ? menu_item_find(&call->client->menu, word) : call->client->menu.root;
		return call->menu || !*word;
	case ARG_TIME:
		return parse_number(call, word, 0, TIME_MAX_MS);
	case ARG_ROW:
		return parse_number(call, word, 1, NUMBER_MAX);
	case ARG_PERCENT:
		return parse_number(call, word, 0, 100);
	case ARG_SWITCH:
		call->choice = strcmp(word, "on") == 0;
		return call->choice || strcmp(word, "off") == 0;
	case ARG_ENCODING:
		call->choice = value_choice(word, encoding_names, ENCODING_COUNT);
		return call->choice < ENCODING_COUNT;
	default:
		return true;
	}
}

static const char *const argument_errors[ARG_COUNT] = {
	[ARG_SCREEN] = "Unknown screen id",
	[ARG_SCREEN_INVALID] = "Invalid screen id",
	[ARG_WIDGET] = "Unknown widget id",
	[ARG_WIDGET_INVALID] = "Invalid widget id",
	[ARG_REGION] = "Unknown widget id",
	[ARG_SPARK] = "Unknown widget id",
	[ARG_WIDGET_TYPE] = "Invalid widget type",
	[ARG_MENU] = "Cannot find menu id",
	[ARG_TIME] = "Invalid time: give whole milliseconds, up to ten years",
	[ARG_ROW] = "Invalid row: give a number from 1",
	[ARG_PERCENT] = "Invalid percentage: give a whole number from 0 to 100",
	[ARG_SWITCH] = "Invalid switch: give on or off",
	[ARG_ENCODING] = ("Unknown encoding: give auto, utf-8, latin-1, raw, koi8-r, "
			  "cp1251, iso-8859-5, auto-raw or auto-ks0073"),
};

/* Returns SUCCEEDED if the client may use the command now, and otherwise tells it why not. */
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

	if (call->count < command->args.min || call->count > command->args.max)
		return reply_error(call->session, "Usage: %s%s%s", command->name,
				   command->usage ? " " : "", command->usage ? command->usage : "");
	if (only_screen && (!call->count || strcmp(call->args[0], only_screen) != 0))
		return reply_error(call->session,
				   "Each command must name the screen that begin named");
	for (size_t i = 0; i < MIN(call->count, CHECKED_ARGS_MAX); i++)
		if (!parse_argument(call, command->types[i], call->args[i]))
			return reply_error(call->session, "%s", argument_errors[command->types[i]]);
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
