/* Where moving things are now. Each call also notes when they will next move. */
#pragma once

#include "render/canvas.h"
#include "scene/scroll.h"

/* The offset of text that started at this time of the visible screen's clock. */
int motion_scroll(const struct canvas *canvas, const struct scroll *scroll, int64_t started_us);

/* Whether a cycle of frames, one bit each from bit 0, is in a frame whose bit is set. */
bool motion_pattern(const struct canvas *canvas, unsigned pattern, unsigned frame_count);
