/* glyphctl's commands. They are defined in commands/, and listed in main.c. */
#pragma once

#include "client/args.h"

extern const struct command command_show, command_tail, command_bar, command_spark, command_big,
	command_alert, command_ls, command_rm, command_clear, command_system, command_backlight,
	command_brightness, command_contrast, command_power, command_glyph, command_image,
	command_key, command_wait_key, command_choose, command_snapshot, command_view,
	command_status, command_raw;
