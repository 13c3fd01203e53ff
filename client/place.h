/*
 * A place is the part of a kept screen where a command draws, and says how long the drawing lasts.
 * The functions that put or send something add commands to a batch, which place_begin() opens and
 * server_commit() applies.
 */
#pragma once

#include "client/input.h"

enum { TO_EDGE = 0 };
enum { SCROLL_SPEED = 3 }; /* frames of 125 ms per step; faster text smears on an LCD */

struct place {
	const char *screen;
	const char *priority; /* NULL if not given */
	int64_t ttl_ms;	      /* 0: for ever */
	bool whole;	      /* the drawing replaces the whole screen */
	bool is_alert;	      /* ttl_ms applies to the screen, which comes to the front */
	bool until_read;      /* the alert outlasts ttl_ms until all of it has been shown */
	bool is_large;	      /* a pixel display shows the lines in the largest fonts that fit */
	bool unsaved;	      /* the widget changes too often for the state file */
	bool has_history;     /* the widget holds lines or values, so text must not take its id */
	bool stretches;	      /* the widget makes do with the rows that the display has */
	unsigned left, right; /* from 1; 0 if not given */
	unsigned top;	      /* from 1 */
	unsigned bottom;      /* or TO_EDGE */
};

/* Returns the value of --priority, which may be NULL. An unknown priority ends the program. */
const char *place_priority(const char *word);

/* Returns the place that the options describe. A mistake in them ends the program. */
struct place place_from(const struct args *args);

/* Returns the place of an alert that lasts the usual time, or longer until it has been read. */
struct place place_of_alert(const char *screen);

/*
 * Gives the place `rows` rows, or TO_EDGE, unless the user chose its last row. It also tells the
 * user if the place reaches beyond the display.
 */
void place_set_height(struct place *place, const struct server *server, unsigned rows);

/* Begins a batch, which creates the screen if it does not exist. */
void place_begin(const struct place *place, struct server *server);

/* Applies the options to the screen. This belongs in the batch that first puts the widgets. */
void place_prepare_screen(const struct place *place, struct server *server);

/* Sets only the screen's priority, and so leaves other scripts' rows alone. */
void place_set_priority(const struct place *place, struct server *server);
/* Removes whatever lies in the place's rows and columns. */
void place_erase(const struct place *place, struct server *server);
/* Erases the place, or removes its screen if the place is whole, in a batch of its own. */
enum exit_code place_clear(const struct place *place, struct server *server);

/* Puts a widget of this type over the whole place, with the place's time to live. */
void place_put_box(const struct place *place, struct server *server, const char *type,
		   const char *data);

/* Puts a gauge in the place. With a NULL end_label, the gauge shows the percentage. */
void place_put_gauge(const struct place *place, struct server *server, const char *label,
		     double percent, const char *end_label);

/* Sends a command to the widget in the place. The format gives what follows the widget's id. */
void place_send(const struct place *place, struct server *server, const char *command,
		const char *format, ...) PRINTF_LIKE(4, 5);

/* Restarts the widget's time to live. */
void place_renew(const struct place *place, struct server *server);

/* Returns the value of --align as the protocol spells it. The default for --large is "auto". */
const char *place_alignment(const struct args *args);

/* Puts one label in the place's columns on this row of the screen. */
void place_put_label(struct place place, struct server *server, unsigned row, const char *align,
		     const char *text);

/* Returns the rows, or TO_EDGE, that lines take unless the user chose their last row. */
unsigned place_rows_for(const struct place *place, size_t line_count, bool wraps);

/* Fills the place with the lines: as one text if it is large or wraps, or else as labels. */
void place_put_lines(const struct place *place, struct server *server, const struct lines *lines,
		     const char *align, bool wraps);

/*
 * Shows the lines in a batch of their own. This sets the place's height and, for a whole screen,
 * drops the empty lines at the end.
 */
enum exit_code place_show_lines(struct place *place, struct server *server, struct lines *lines,
				const char *align, bool wraps);
