/* Decides which screen is in view. The top of rotation.c has the rules, and those for alerts. */
#pragma once

#include "scene/types.h"

void rotation_add(struct screen *screen);
/* If the screen is in view, another screen takes its place at once. */
void rotation_remove(struct screen *screen);
/* The copy gets the screen's place and its turn, and no client is told. */
void rotation_replace(struct screen *screen, struct screen *copy);
/* Also call this, with the same priority, when a screen becomes or stops being a guest's. */
void rotation_set_priority(struct screen *screen, enum priority priority);
/* Brings shown_us and timeout_us of the screen in view up to date. */
void rotation_count_time(struct scene *scene);

/* Brings the screen into view at the next update, unless a screen of higher rank exists. */
void rotation_prefer(struct screen *screen);

/* Starts counting the screen's time in view afresh, so that an alert must be seen again. */
void rotation_mark_unseen(struct screen *screen);
/* Returns how much longer an alert must be in view to count as seen, or 0 for other screens. */
int64_t rotation_unseen_us(const struct screen *screen);
bool rotation_has_unseen_alert(const struct screen_list *alerts);

/* The screen will be removed once it has been in view for this long from now. */
void rotation_set_timeout(struct screen *screen, int64_t time_us);

/* Returns the next or the previous screen of the same rank. The first follows the last. */
struct screen *rotation_neighbour(const struct screen *screen, bool forwards);

/* Shows the next or the previous screen of the same rank. */
void rotation_step(struct scene *scene, bool forwards);

/* Chooses the screen to show, and tells the owners of any change. Returns when to call again. */
int64_t rotation_update(struct scene *scene);

struct visibility {
	const char *state;  /* showing, waiting, outranked or hidden */
	const char *reason; /* for a person */
};

struct visibility rotation_explain(const struct screen *screen);
