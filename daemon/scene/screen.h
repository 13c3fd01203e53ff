/* A page of widgets that competes for the display. */
#pragma once

#include "scene/types.h"

/* The owner has no screen with this id yet, and owns the result. */
enum refusal screen_create(struct client *owner, const char *id, struct screen **created);
void screen_destroy(struct screen *screen);

struct screen *screen_find(const struct client *owner, const char *id);

/*
 * A kept screen can be changed on trial. While the draft is open, its name leads to a copy, which
 * may be changed, destroyed or made anew. The original keeps its place in the rotation, and nothing
 * that is done to the copy is drawn, saved or told to a client. No other kept screen may be changed
 * meanwhile, and the scene must not be updated.
 */
struct screen_draft {
	struct scene *scene;
	const char *name;
	struct screen *original; /* NULL if there is no such screen yet */
};

/* Borrows name. False without memory. Either way, end with one of the next two. */
bool screen_draft_open(struct screen_draft *draft, struct scene *scene, const char *name);
void screen_draft_accept(const struct screen_draft *draft);
void screen_draft_discard(const struct screen_draft *draft);

int screen_width(const struct screen *screen);
