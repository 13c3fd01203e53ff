/* Everything that clients have asked to be shown. It knows no sockets, hardware or clock. */
#pragma once

#include "scene/types.h"

/* NULL without memory. Copies what it needs of settings. Release with scene_destroy(). */
struct scene *scene_create(const struct settings *settings, struct capabilities display,
			   int64_t now_us);
void scene_destroy(struct scene *scene);

/* Take new settings, and keep what clients have put up. */
void scene_configure(struct scene *scene, const struct settings *settings,
		     struct capabilities display);

/* Do what has become due by now_us. Returns when to call again, or NEVER. */
int64_t scene_update(struct scene *scene);

/* Whether the screen in view is in the middle of a commit. */
bool scene_is_half_changed(const struct scene *scene);

/* Show a static string for a moment. */
void scene_show_toast(struct scene *scene, const char *text);

/* Until a reload. The display must have this adjustment. */
void scene_adjust(struct scene *scene, enum adjustment adjustment, unsigned percent);
