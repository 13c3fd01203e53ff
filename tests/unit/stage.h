/* A scene with one client and a clock that the test sets: protocol lines in, frames out. */
#pragma once

#include "protocol/session.h"
#include "scene/scene.h"

struct stage {
	struct scene *scene;
	struct session *session;
	struct frame frame;
	int64_t next_change_us;
	size_t error_count; /* replies that began with "huh?" */
};

/* From the text of a glyphd.conf, which must be sound. */
void stage_configure(struct settings *settings, const char *text);
struct scene *stage_create_scene(const struct settings *settings);

/* The client has said hello. The clock starts on a frame's boundary. */
void stage_open(struct stage *stage, const struct settings *settings);
void stage_close(struct stage *stage);

/* Any number of lines. */
enum outcome stage_send(struct stage *stage, const char *lines);

/* Move the clock on, then update and render. */
void stage_advance(struct stage *stage, int64_t time_us);
