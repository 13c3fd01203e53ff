/* A pure function from the scene, at its present time, to the virtual framebuffer. */
#pragma once

#include "scene/types.h"

/* Returns when the frame will next change by itself, or NEVER. */
int64_t render_scene(const struct scene *scene, struct frame *frame);

/* What stays on the display after the daemon has gone. */
void render_goodbye(const struct scene *scene, struct frame *frame);
