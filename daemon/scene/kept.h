/* Screens that belong to no connection, and their times to live. */
#pragma once

#include "scene/screen.h"

/* Find or create a kept screen. A new one goes in front of others of its priority. */
enum refusal kept_open(struct scene *scene, const char *name, struct screen **opened);

/* Whether there is any kept screen or glyph. */
bool kept_any(const struct scene *scene);

/* Set the expires_us of a kept screen or of one of its widgets. A time of 0 is for ever. */
void kept_set_ttl(const struct screen *screen, int64_t *expires_us, int64_t ttl_ms);

/* When the screen will go, by its own time to live or with its last widget; or NEVER. */
int64_t kept_ends_us(const struct screen *screen);

/* What is left, rounded up; 0 if it never expires. */
int64_t kept_ttl_ms(const struct scene *scene, int64_t expires_us);

/* Take this much from every time to live. */
void kept_age(struct scene *scene, int64_t elapsed_ms);

/* Remove what has expired. Returns when to call again. */
int64_t kept_expire(struct scene *scene);
