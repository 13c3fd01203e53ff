/* Which screen is in view: the highest priority wins, and info and foreground take turns. */
#pragma once

#include "scene/screen.h"

struct rotation {
	struct screen_list by_priority[PRIORITY_COUNT];
	struct screen *visible;	  /* never NULL after rotation_update() */
	struct screen *preferred; /* comes into view at the next update, unless it is outranked */
	int64_t turn_began_us;
	int64_t counted_us; /* up to when the visible screen's timeout has been counted */
	bool held;
};

void rotation_init(struct rotation *rotation);

/* Put a screen on the list of its priority, or take it off. */
void rotation_join(struct screen *screen);
void rotation_leave(struct screen *screen);

/* The screen is going: if it is in view, another takes its place now. */
void rotation_retire(struct screen *screen);

void rotation_prefer(struct screen *screen);

/* Remove the screen once it has been in view for this long from now. */
void rotation_set_timeout(struct screen *screen, int64_t time_us);

/* The next or the previous of the same priority, in a ring. */
struct screen *rotation_neighbour(const struct screen *screen, bool forwards);

/* Show the next or the previous screen of the same priority. */
void rotation_step(struct scene *scene, bool forwards);

/* Apply timeouts, priorities and turns, and tell the owners. Returns when to call again. */
int64_t rotation_update(struct scene *scene);

enum standing { STANDING_SHOWING, STANDING_WAITING, STANDING_OUTRANKED, STANDING_HIDDEN };

/* Where a screen stands, and in *reason why, for a person. */
enum standing rotation_explain(const struct screen *screen, const char **reason);
