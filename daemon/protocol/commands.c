#include "protocol/commands.h"

#include "protocol/handlers.h"

#include <string.h>

#define SCREEN_SET_USAGE                                                                           \
	"<id> [-name <name>] [-wid <width>] [-hgt <height>] [-priority <prio>] "                   \
	"[-duration <int>] [-timeout <int>] [-heartbeat <type>] [-backlight <type>] "              \
	"[-cursor <type>] [-cursor_x <xpos>] [-cursor_y <ypos>]"

/*
 * In order of name: handler, fewest and most arguments, then what applies. The usage texts of
 * LCDproc's commands are replies that clients may match.
 */
/* clang-format off */
static const struct protocol_command commands[] = {
	{ "backlight", cmd_backlight, 1, 1, .usage = "{on|off|toggle|blink|flash}" },
	{ "begin", cmd_begin, 0, 1, .flags = UNBATCHED, .usage = "[<kept screen>]" },
	{ "bye", cmd_bye, 0, ANY, .flags = BEFORE_HELLO | UNBATCHED },
	{ "capabilities", cmd_capabilities, 0, 0, .flags = UNBATCHED },
	{ "client_add_key", cmd_client_add_key, 1, ANY,
	  .usage = "[-exclusively|-shared] {<key>}+" },
	{ "client_del_key", cmd_client_del_key, 1, ANY, .usage = "{<key>}+" },
	{ "client_set", cmd_client_set, 2, 2, .usage = "-name <name>" },
	{ "commit", cmd_commit, 0, 0, .flags = 0 },
	{ "display_backlight", cmd_display_backlight, 1, 2, .types = { ARG_WORD, ARG_TIME },
	  .access = ACCESS_REMOTE, .usage = "{on|off|open|<color>} [<ms>]" },
	{ "display_brightness", cmd_display_brightness, 1, 1, .types = { ARG_PERCENT },
	  .access = ACCESS_REMOTE, .usage = "<percent>" },
	{ "display_contrast", cmd_display_contrast, 1, 1, .types = { ARG_PERCENT },
	  .access = ACCESS_REMOTE, .usage = "<percent>" },
	{ "display_off_brightness", cmd_display_off_brightness, 1, 1, .types = { ARG_PERCENT },
	  .access = ACCESS_REMOTE, .usage = "<percent>" },
	{ "display_power", cmd_display_power, 1, 1, .types = { ARG_SWITCH }, .access = ACCESS_REMOTE,
	  .usage = "{on|off}" },
	{ "display_wake", cmd_display_wake, 0, 0, .flags = UNBATCHED },
	{ "encoding", cmd_encoding, 1, 1, .types = { ARG_ENCODING }, .usage = "<name>" },
	{ "glyph_del", cmd_glyph_del, 1, 1, .usage = "<name>" },
	{ "glyph_forget", cmd_glyph_forget, 1, 1, .access = ACCESS_REMOTE, .usage = "<name>" },
	{ "glyph_keep", cmd_glyph_keep, 2, 3, .access = ACCESS_REMOTE,
	  .usage = "<name> <rows> [<stand-in>]" },
	{ "glyph_list", cmd_glyph_list, 0, 0, .flags = UNBATCHED },
	{ "glyph_set", cmd_glyph_set, 2, 3, .usage = "<name> <rows> [<stand-in>]" },
	{ "hello", cmd_hello, 0, ANY, .flags = BEFORE_HELLO | UNBATCHED },
	{ "info", cmd_info, 0, ANY, .flags = UNBATCHED },
	{ "key_add", cmd_key_add, 2, ANY, .types = { ARG_SCREEN }, .usage = "screen_id {<key>}+" },
	{ "key_del", cmd_key_del, 2, ANY, .types = { ARG_SCREEN }, .usage = "screen_id {<key>}+" },
	{ "key_press", cmd_key_press, 1, 1, .access = ACCESS_TRUSTED, .usage = "<key>" },
	{ "key_wait", cmd_key_wait, 0, ANY, .access = ACCESS_LOCAL, .usage = "[<key>]+" },
	{ "key_watch", cmd_key_watch, 1, 1, .types = { ARG_SWITCH }, .access = ACCESS_TRUSTED,
	  .usage = "{on|off}" },
	{ "menu_add_item", cmd_menu_add_item, 3, ANY, .types = { ARG_MENU }, .flags = NEEDS_NAME,
	  .usage = "<menuid> <newitemid> <type> [<text>] [<option>]+" },
	{ "menu_del_item", cmd_menu_del_item, 2, 2, .usage = "<menuid> <itemid>" },
	{ "menu_goto", cmd_menu_goto, 1, 2, .usage = "<menuid> [<predecessor_id>]" },
	{ "menu_set_item", cmd_menu_set_item, 3, ANY, .types = { ARG_MENU },
	  .usage = "<menuid> <itemid> {<option>}+" },
	{ "menu_set_main", cmd_menu_set_main, 1, 1, .usage = "<menuid>" },
	{ "noop", cmd_noop, 0, ANY, .flags = 0 },
	{ "output", cmd_output, 1, 1, .usage = "{on|off|<num>}" },
	{ "region_append", cmd_region_append, 3, 3, .types = { ARG_SCREEN, ARG_REGION },
	  .usage = "<screenid> <widgetid> <text>" },
	{ "region_replace", cmd_region_replace, 3, 3, .types = { ARG_SCREEN, ARG_REGION },
	  .usage = "<screenid> <widgetid> <text>" },
	{ "screen_add", cmd_screen_add, 1, 1, .usage = "<screenid>" },
	{ "screen_clear", cmd_screen_clear, 1, 2, .types = { ARG_SCREEN, ARG_ROW },
	  .usage = "<screenid> [<row>]" },
	{ "screen_del", cmd_screen_del, 1, 1, .types = { ARG_SCREEN }, .usage = "<screenid>" },
	{ "screen_erase", cmd_screen_erase, 5, 5, .types = { ARG_SCREEN },
	  .usage = "<screenid> <left> <top> <right> <bottom>" },
	{ "screen_forget", cmd_screen_forget, 1, 1, .usage = "<name>" },
	{ "screen_keep", cmd_screen_keep, 1, 2, .types = { ARG_WORD, ARG_TIME },
	  .usage = "<name> [<ms>]" },
	{ "screen_list", cmd_screen_list, 0, 0, .flags = UNBATCHED },
	{ "screen_set", cmd_screen_set, 1, ANY, .usage = SCREEN_SET_USAGE },
	{ "sleep", cmd_sleep, 1, 1, .usage = "<secs>" },
	{ "snapshot", cmd_snapshot, 0, 0, .flags = UNBATCHED, .access = ACCESS_LOCAL },
	{ "spark_append", cmd_spark_append, 3, ANY, .types = { ARG_SCREEN, ARG_SPARK },
	  .usage = "<screenid> <widgetid> {<value>}+" },
	{ "status", cmd_status, 0, 0, .flags = UNBATCHED },
	{ "test_func", cmd_test_func, 0, ANY, .flags = BEFORE_HELLO | UNBATCHED },
	{ "watch", cmd_watch, 1, 1, .types = { ARG_SWITCH }, .flags = UNBATCHED,
	  .access = ACCESS_LOCAL, .usage = "{on|off}" },
	{ "widget_add", cmd_widget_add, 3, 5,
	  .types = { ARG_SCREEN_INVALID, ARG_WORD, ARG_WIDGET_TYPE },
	  .usage = "<screenid> <widgetid> <widgettype> [-in <id>]" },
	{ "widget_del", cmd_widget_del, 2, 2, .types = { ARG_SCREEN_INVALID, ARG_WIDGET_INVALID },
	  .usage = "<screenid> <widgetid>" },
	{ "widget_expire", cmd_widget_expire, 3, 4, .types = { ARG_SCREEN, ARG_WIDGET, ARG_TIME },
	  .usage = "<screenid> <widgetid> <ms> [unsaved]" },
	{ "widget_place", cmd_widget_place, 5, ANY,
	  .types = { ARG_SCREEN, ARG_WORD, ARG_WIDGET_TYPE },
	  .usage = "<screenid> <widgetid> <widgettype> {replace|cover} <widget-SPECIFIC-data>" },
	{ "widget_put", cmd_widget_put, 4, ANY, .types = { ARG_SCREEN, ARG_WORD, ARG_WIDGET_TYPE },
	  .usage = "<screenid> <widgetid> <widgettype> <widget-SPECIFIC-data>" },
	{ "widget_rows", cmd_widget_rows, 2, 2, .types = { ARG_SCREEN, ARG_WIDGET },
	  .flags = UNBATCHED, .usage = "<screenid> <widgetid>" },
	{ "widget_set", cmd_widget_set, 3, ANY, .types = { ARG_SCREEN, ARG_WIDGET },
	  .usage = "<screenid> <widgetid> <widget-SPECIFIC-data>" },
};
/* clang-format on */

static int compare_name(const void *name, const void *command)
{
	return strcmp(name, ((const struct protocol_command *)command)->name);
}

const struct protocol_command *command_find(const char *name)
{
	return bsearch(name, commands, COUNT_OF(commands), sizeof(commands[0]), compare_name);
}
