/* The HD44780's instruction set, with the additions that more than one file needs. */
#pragma once

enum {
	CLEAR_DISPLAY = 0x01,
	RETURN_HOME = 0x02,

	ENTRY_MODE = 0x04,
	ENTRY_INCREMENT = 0x02,

	DISPLAY_CONTROL = 0x08,
	CONTROL_ON = 0x04,
	CONTROL_CURSOR = 0x02,
	CONTROL_BLINK = 0x01,

	MOVE_CURSOR_RIGHT = 0x14,
	SHIFT_LEFT = 0x18,
	SHIFT_RIGHT = 0x1c,

	OLED_MODE = 0x13,
	MODE_GRAPHIC = 0x08,
	MODE_POWER = 0x04,

	FUNCTION_SET = 0x20,
	FUNCTION_EIGHT_BIT = 0x10,
	FUNCTION_TWO_LINE = 0x08,
	FUNCTION_TALL_FONT = 0x04,

	/* In graphic mode these select the band and the column. */
	SET_CGRAM_ADDRESS = 0x40,
	SET_DDRAM_ADDRESS = 0x80,

	SECOND_LINE_ADDRESS = 0x40,
	STATUS_BUSY = 0x80, /* this flag is read together with the address counter */

	/* Only the US2066 has these. */
	LEAVE_OLED_INSTRUCTIONS = 0x78,
	ENTER_OLED_INSTRUCTIONS = 0x79,
};
