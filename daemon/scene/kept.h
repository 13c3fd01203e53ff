/*
 * Kept screens. An ordinary screen goes when its client disconnects. A kept screen belongs to no
 * connection: its owner is scene->kept, and any script may open it by name, draw on it and exit.
 * The state file carries kept screens over a restart. Several scripts share a screen by giving each
 * widget a box, and layout.h says what becomes of the widgets under that box.
 *
 * A kept screen and each of its widgets may have a time to live. A widget is removed when its own
 * time is up. The screen is removed when its own time is up, or when its last widget expires. Only
 * an alert may stay for longer, as the top of rotation.c explains.
 *
 * There are at most KEPT_SCREENS_MAX kept screens. At that limit, a new screen displaces the oldest
 * screen of a guest, or else the oldest alert that would expire anyway. If there is neither, the
 * new screen is refused.
 */
#pragma once

#include "scene/types.h"

/*
 * Finds or creates a kept screen. A new screen comes into view ahead of others of its priority. It
 * may exceed the limit by one if another screen can be displaced, so call kept_make_room() once the
 * new screen is sure to stay.
 */
enum refusal kept_open(struct scene *scene, const char *name, struct screen **opened);
void kept_make_room(struct scene *scene);

/* Returns whether any kept screen or kept glyph exists. */
bool kept_any(const struct scene *scene);

/*
 * Sets the time to live of a kept screen or of one of its widgets, whichever expires_us belongs to.
 * A ttl_ms of 0 means for ever.
 */
void kept_set_ttl(struct screen *screen, int64_t *expires_us, int64_t ttl_ms);

/* Returns when the screen expires, by its own time or with its last widget, or NEVER. */
int64_t kept_ends_us(const struct screen *screen);

/* Returns the time that the screen or a widget has left, rounded up, or 0 if it never expires. */
int64_t kept_ttl_ms(const struct screen *screen, int64_t expires_us, int64_t now_us);
/* Shortens the times to live of the screen and its widgets by the time that has elapsed. */
void kept_age(struct screen *screen, int64_t elapsed_ms);

/* Removes the screens and widgets that have expired. Returns when to call again. */
int64_t kept_expire(struct scene *scene);
