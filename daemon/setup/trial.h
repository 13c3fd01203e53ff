/* A configuration that is being tried: its text, and showing something with it. */
#pragma once

#include "config/boards.h"
#include "panel/panel.h"

struct candidate {
	const struct board *board;
	/* A display on USB or a serial port has these three in place of a board. */
	const char *controller;
	enum bus_id bus;
	bool has_size;

	bool inverts_light; /* the backlight's polarity is not the board's usual one */
	bool never_reads;
};

struct trial {
	struct bus_settings location;
	struct candidate candidate;
	struct message size; /* as in the file; empty: the board's */
	bool is_linear;	     /* a 16x1 that is not addressed as two halves */
	bool is_ws0010;	     /* in place of an HD44780 */
};

/* As a glyphd.conf. */
void trial_write(const struct trial *trial, FILE *out);
bool trial_is_valid(const struct trial *trial);
/* False after telling the user what is wrong with it. */
bool trial_settings(const struct trial *trial, struct settings *settings);
/* Show two rows of ASCII, which stay afterwards. False after telling the user why not. */
bool trial_show(const struct trial *trial, const char *first, const char *second,
		struct panel_status *status);
