/* A screen is a page of widgets that competes with other screens for the display. */
#pragma once

#include "scene/types.h"

/* The owner must not have a screen with this id yet. The new screen belongs to the owner. */
enum refusal screen_create(struct client *owner, const char *id, struct screen **created);
void screen_destroy(struct screen *screen);

struct screen *screen_find(const struct client *owner, const char *id);

/* Returns whether the state file has the screen. It leaves out one of only unsaved widgets. */
bool screen_is_saved(const struct screen *screen);

/*
 * A draft lets a batch of commands change a kept screen completely or not at all. While the draft
 * is open, the screen's name leads to a copy, which may be changed, destroyed or created again. The
 * original keeps its place in the rotation, and nothing that is done to the copy is drawn, saved or
 * told to a client. No other kept screen may be changed meanwhile, and the scene must not be
 * updated.
 */
struct screen_draft {
	struct scene *scene;
	const char *name;
	struct screen *original; /* NULL if there is no such screen yet */
};

/* Borrows the name. Returns false if memory is short, and the draft must then be discarded. */
bool screen_draft_open(struct screen_draft *draft, struct scene *scene, const char *name);
void screen_draft_accept(const struct screen_draft *draft);
void screen_draft_discard(const struct screen_draft *draft);

int screen_width(const struct screen *screen);
