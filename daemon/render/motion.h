/* Where moving things are now. Each call also notes when they will next move. */
#pragma once

#include "render/canvas.h"
#include "scene/scroll.h"

/* The offset of text that started at this time. */
int motion_scroll(const struct canvas *canvas, const struct scroll *scroll, int64_t started_us);
/* From 0 to length - 1, then from 0 again. The speed is that of a struct scroll. */
int motion_loop(const struct canvas *canvas, int speed, int64_t started_us, int length);

/* Whether a cycle of frames, one bit each from bit 0, is in a frame whose bit is set. */
bool motion_pattern(const struct canvas *canvas, unsigned pattern, unsigned frame_count);
