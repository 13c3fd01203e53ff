/* Where on which kept screen a command draws, and for how long. */
#pragma once

#include "client/server.h"

enum { TO_EDGE = 0 };
enum { SCROLL_SPEED = 3 }; /* frames of 125 ms for each step; faster smears on an LCD */

struct place {
	const char *screen;
	const char *priority; /* NULL if not given */
	int64_t ttl_ms;	      /* 0: for ever */
	bool whole;	      /* it replaces the screen */
	bool is_alert;	      /* the time to live is the screen's, which brings it to the front */
	bool until_read;      /* the alert outlasts that if it must */
	bool unsaved;	      /* it changes too often for the state file */
	bool has_history;     /* the widget holds lines or values, so text must not take its id */
	bool stretches;	      /* the widget makes do with the rows that the display has */
	unsigned left, right; /* from 1; 0 if not given */
	unsigned top;	      /* from 1 */
	unsigned bottom;      /* or TO_EDGE */
};

struct place place_from(const struct args *args);

/* For an alert on this screen, which lasts the usual time or until it has been read. */
struct place place_of_alert(const char *screen);

/* Give it so many rows or TO_EDGE, unless the user chose. Tell them what lies off the display. */
void place_set_height(struct place *place, const struct server *server, unsigned rows);

/* Begin a batch. It creates the screen if need be. */
void place_begin(const struct place *place, struct server *server);

/* Make the screen what the options say. Add this to the batch that first puts the widgets. */
void place_prepare_screen(const struct place *place, struct server *server);

/* Only the priority, which leaves other scripts' rows alone. */
void place_set_priority(const struct place *place, struct server *server);
/* Remove what lies in the place's rows and columns. */
void place_erase(const struct place *place, struct server *server);

/* Put a widget of this type over the whole place, with its time to live. */
void place_put_box(const struct place *place, struct server *server, const char *type,
		   const char *data);

/* Put a gauge there. With no end label it shows the percentage. */
void place_put_gauge(const struct place *place, struct server *server, const char *label,
		     double percent, const char *end_label);

/* Send a command to the widget in the place. The format gives what follows the widget's id. */
void place_send(const struct place *place, struct server *server, const char *command,
		const char *format, ...) PRINTF_LIKE(4, 5);

/* Start the widget's time to live afresh. */
void place_renew(const struct place *place, struct server *server);
