/* A page of widgets that competes for the display. */
#pragma once

#include "scene/types.h"

/* The owner has no screen with this id yet, and owns the result. */
enum refusal screen_create(struct client *owner, const char *id, struct screen **created);
void screen_destroy(struct screen *screen);

struct screen *screen_find(const struct client *owner, const char *id);

int screen_width(const struct screen *screen);
/* Remove the screen in view if its timeout has run out. */
void screen_expire_visible(struct scene *scene);
