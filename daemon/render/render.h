/* Turns the scene, at its present time, into a frame. Rendering never changes the scene. */
#pragma once

#include "scene/types.h"

/* Returns when the frame will next change by itself, or NEVER. */
int64_t render_scene(const struct scene *scene, struct frame *frame);

/* Renders what stays on the display after the daemon has exited. */
void render_goodbye(const struct scene *scene, struct frame *frame);

/* These two need no scene, and leave the light off. The lines are ASCII, one for each row. */
void render_lines(const struct capabilities *display, const char *const *lines, size_t count,
		  struct frame *frame);
void render_test_pattern(const struct capabilities *display, struct frame *frame);
