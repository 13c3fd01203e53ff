/* Which screen is in view: the highest rank wins, and info and foreground take turns. */
#pragma once

#include "scene/types.h"

void rotation_add(struct screen *screen);
/* If it is in view, another takes its place now. */
void rotation_remove(struct screen *screen);
/* The copy gets the screen's place and its turn, and nobody is told. */
void rotation_replace(struct screen *screen, struct screen *copy);
/* Call this too, with the priority that it has, when it becomes or stops being a guest's. */
void rotation_set_priority(struct screen *screen, enum priority priority);
/* Bring the visible screen's time in view, and its timeout, up to date. */
void rotation_count_time(struct scene *scene);

/* It comes into view at the next update, unless it is outranked. */
void rotation_prefer(struct screen *screen);

/* An alert does not expire until it has been in view for long enough to be read. */
void rotation_mark_unseen(struct screen *screen);
/* How much longer that takes. 0 for other screens. */
int64_t rotation_unseen_us(const struct screen *screen);
bool rotation_has_unseen_alert(const struct screen_list *alerts);

/* Remove the screen once it has been in view for this long from now. */
void rotation_set_timeout(struct screen *screen, int64_t time_us);

/* The next or the previous of the same rank, in a ring. */
struct screen *rotation_neighbour(const struct screen *screen, bool forwards);

/* Show the next or the previous screen of the same rank. */
void rotation_step(struct scene *scene, bool forwards);

/* Apply priorities and turns, and tell the owners. Returns when to call again. */
int64_t rotation_update(struct scene *scene);

struct visibility {
	const char *state;  /* showing, waiting, outranked or hidden */
	const char *reason; /* for a person */
};

struct visibility rotation_explain(const struct screen *screen);
