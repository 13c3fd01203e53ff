#include "render/motion.h"

static void wake_at(const struct canvas *canvas, int64_t time_us)
{
	*canvas->next_change_us = MIN(*canvas->next_change_us, time_us);
}

static int64_t ticks_since(const struct canvas *canvas, int64_t started_us, int speed, int parts)
{
	const int64_t step_us = (int64_t)MAX(1, speed) * canvas->scene->settings.frame_us;

	if (speed == 0)
		return 0;
	started_us += canvas->scene->rotation.visible->progress.lag_us;

	const int64_t count = MAX(0, canvas->scene->now_us - started_us) * parts / step_us;

	wake_at(canvas, started_us + howmany((count + 1) * step_us, parts));
	return count;
}

int motion_scroll(const struct canvas *canvas, const struct scroll *scroll, int64_t started_us)
{
	const int64_t rest_us = (int64_t)scroll->rest_frames * canvas->scene->settings.frame_us;

	if (scroll->path == SCROLL_FITS)
		return 0;
	return scroll_offset(
		scroll, ticks_since(canvas, started_us + rest_us, scroll->speed, scroll->parts));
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
