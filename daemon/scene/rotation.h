/* Which screen is in view: the highest priority wins, and info and foreground take turns. */
#pragma once

#include "scene/screen.h"

struct rotation {
	struct screen_list by_priority[PRIORITY_COUNT];
	struct screen *visible;	 /* never NULL after rotation_update() */
	uint64_t updated_serial; /* the scene's last serial at the last update */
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

/* It comes into view at the next update, unless it is outranked. */
void rotation_prefer(struct screen *screen);

/* An alert does not expire until it has been in view for long enough to be read. */
void rotation_mark_unseen(struct screen *screen);
/* How much longer that takes. 0 for other screens. */
int64_t rotation_unseen_us(const struct screen *screen);
bool rotation_has_unseen_alert(const struct scene *scene);

/* Remove the screen once it has been in view for this long from now. */
void rotation_set_timeout(struct screen *screen, int64_t time_us);

/* The next or the previous of the same priority, in a ring. */
struct screen *rotation_neighbour(const struct screen *screen, bool forwards);

/* Show the next or the previous screen of the same priority. */
void rotation_step(struct scene *scene, bool forwards);

/* Apply timeouts; then priorities and turns. They tell the owners, and return when to call again.
 */
int64_t rotation_expire(struct scene *scene);
int64_t rotation_update(struct scene *scene);

enum standing { STANDING_SHOWING, STANDING_WAITING, STANDING_OUTRANKED, STANDING_HIDDEN };

/* Where a screen stands, and in *reason why, for a person. */
enum standing rotation_explain(const struct screen *screen, const char **reason);
