/* The handlers that the command table names, and the helpers that their files share. */
#pragma once

#include "protocol/call.h"

/* cmd_client.c */
handler_fn cmd_hello, cmd_bye, cmd_noop, cmd_info, cmd_test_func, cmd_sleep, cmd_output,
	cmd_client_set, cmd_backlight, cmd_capabilities, cmd_encoding;

/* cmd_screen.c */
handler_fn cmd_screen_add, cmd_screen_del, cmd_screen_set, cmd_screen_keep, cmd_screen_forget,
	cmd_screen_clear, cmd_screen_erase;

/* cmd_widget.c */
handler_fn cmd_widget_add, cmd_widget_del, cmd_widget_set, cmd_widget_put, cmd_widget_place,
	cmd_widget_rows, cmd_widget_expire, cmd_region_append, cmd_region_replace, cmd_spark_append;

/* cmd_glyph.c */
handler_fn cmd_glyph_set, cmd_glyph_del, cmd_glyph_keep, cmd_glyph_forget, cmd_glyph_list,
	cmd_text_check;

/* cmd_key.c */
handler_fn cmd_client_add_key, cmd_client_del_key, cmd_key_add, cmd_key_del, cmd_key_press,
	cmd_key_wait, cmd_key_watch;

/* cmd_menu.c */
handler_fn cmd_menu_add_item, cmd_menu_set_item, cmd_menu_del_item, cmd_menu_goto,
	cmd_menu_set_main;

/* cmd_display.c */
handler_fn cmd_display_backlight, cmd_display_brightness, cmd_display_off_brightness,
	cmd_display_contrast, cmd_display_power, cmd_display_wake, cmd_snapshot, cmd_watch,
	cmd_status, cmd_screen_list;

/* batch.c */
handler_fn cmd_begin, cmd_commit;
/* Queues a line of the open batch. If the line is commit, applies the batch. */
enum outcome batch_take(struct session *session, char *line);
/* Frees the session's batch, if it has one. */
void batch_discard(struct session *session);

/* Applies on, off, open, toggle, blink or flash to a request. Returns false for any other mode. */
bool backlight_request_set(struct backlight_request *request, const char *mode);
/* Writes the options of screen_set that would make a new screen like this one. */
void screen_options_write(const struct screen *screen, FILE *out);
