/* Where moving things are now. Each call also notes when they will next move. */
#pragma once

#include "render/canvas.h"

struct motion {
	int speed; /* above 0, frames a step; below 0, steps a frame; 0, still */
	int64_t started_us;
	int parts; /* of a step. Results count parts: 1 for cells, CELL_WIDTH for dots */
};

/* How many times this many frames have passed since the clock's origin. */
int64_t motion_beats(const struct canvas *canvas, int frames_per_beat);

/* From 0 to distance and back, resting at both ends. */
int motion_bounce(const struct canvas *canvas, struct motion motion, int distance);

/* From 0 to length - 1, then from 0 again. */
int motion_loop(const struct canvas *canvas, struct motion motion, int length);

/* Like motion_loop(), but it sets out from first, and a fast one always passes through 0. */
int motion_marquee(const struct canvas *canvas, struct motion motion, int length, int first);

/* Whether a cycle of frames, one bit each from bit 0, is in a frame whose bit is set. */
bool motion_pattern(const struct canvas *canvas, unsigned pattern, unsigned frame_count);
