#include "render/motion.h"

static void wake_at(const struct canvas *canvas, int64_t time_us)
{
	*canvas->next_change_us = MIN(*canvas->next_change_us, time_us);
}

/* A tick is a moment at which something moves. */
static int64_t ticks(const struct canvas *canvas, struct motion motion)
{
	const int64_t frame_us = canvas->scene->settings.frame_us;
	const int64_t began_us = motion.started_us;
	const int64_t step_us = MAX(1, motion.speed) * frame_us;

	if (motion.speed == 0)
		return 0;

	const int64_t count = MAX(0, canvas->scene->now_us - began_us) * motion.parts / step_us;

	wake_at(canvas, began_us + ((count + 1) * step_us + motion.parts - 1) / motion.parts);
	return count;
}

static int parts_per_tick(struct motion motion)
{
	return MAX(1, -motion.speed);
}

int64_t motion_beats(const struct canvas *canvas, int frames_per_beat)
{
	return ticks(canvas, (struct motion){ .speed = frames_per_beat, .parts = 1 });
}

int motion_bounce(const struct canvas *canvas, struct motion motion, int distance)
{
	if (distance <= 0)
		return 0;

	const int stride = parts_per_tick(motion), end = distance * motion.parts;
	const int ticks_per_pass = MAX(1, (end + motion.parts) / stride);
	const int64_t count = ticks(canvas, motion);
	const int travelled = MIN(end, (int)(count % ticks_per_pass) * stride);

	return count / ticks_per_pass % 2 ? end - travelled : travelled;
}

int motion_loop(const struct canvas *canvas, struct motion motion, int length)
{
	if (length <= 1)
		return 0;

	const int period = length * motion.parts;

	return (int)(ticks(canvas, motion) % period * parts_per_tick(motion) % period);
}

int motion_marquee(const struct canvas *canvas, struct motion motion, int length, int first)
{
	const int stride = parts_per_tick(motion);
	const int ticks_per_lap = MAX(1, length * motion.parts / stride);

	if (motion.speed == 0)
		return 0;
	return (int)((ticks(canvas, motion) + first * motion.parts / stride) % ticks_per_lap) *
	       stride;
}

bool motion_pattern(const struct canvas *canvas, unsigned pattern, unsigned frame_count)
{
	const int64_t frame_us = canvas->scene->settings.frame_us;
	const int64_t frame = canvas->scene->now_us / frame_us;
	const unsigned bit = pattern >> (frame % frame_count) & 1;

	for (int64_t later = frame + 1; later < frame + frame_count; later++) {
		if ((pattern >> (later % frame_count) & 1) != bit) {
			wake_at(canvas, later * frame_us);
			break;
		}
	}
	return bit;
}
