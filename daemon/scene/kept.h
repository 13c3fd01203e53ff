/*
 * Kept screens belong to no connection. Any script may name one, so they outlive the programs that
 * draw on them, and the state file carries them over a restart. Scripts share one by giving each
 * widget a box: layout.h says what becomes of the widgets under it.
 *
 * A kept screen and each of its widgets may have a time to live. A widget goes at its own time, and
 * the screen goes at its own or with its last widget. Only an alert may outstay these times, as
 * the top of rotation.c explains.
 */
#pragma once

#include "scene/types.h"

/*
 * Find or create a kept screen. A new one goes in front of others of its priority. It may be one
 * too many, if another can give way: call kept_make_room() once it is sure to stay.
 */
enum refusal kept_open(struct scene *scene, const char *name, struct screen **opened);
void kept_make_room(struct scene *scene);

/* Whether there is any kept screen or glyph. */
bool kept_any(const struct scene *scene);

/* Set the expires_us of a kept screen or of one of its widgets. A time of 0 is for ever. */
void kept_set_ttl(struct screen *screen, int64_t *expires_us, int64_t ttl_ms);

/* When the screen will go, by its own time to live or with its last widget; or NEVER. */
int64_t kept_ends_us(const struct screen *screen);

/* What is left for the screen or one of its widgets, rounded up; 0 if it never expires. */
int64_t kept_ttl_ms(const struct screen *screen, int64_t expires_us, int64_t now_us);
/* Take this much from each of its times to live. */
void kept_age(struct screen *screen, int64_t elapsed_ms);

/* Remove what has expired. Returns when to call again. */
int64_t kept_expire(struct scene *scene);
