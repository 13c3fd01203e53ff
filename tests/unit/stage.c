#include "stage.h"

#include "common/words.h"
#include "config/config.h"
#include "driver/driver.h"
#include "render/render.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void take_reply(void *context, const char *lines, size_t size)
{
	struct stage *stage = context;

	/* Whatever the client sent, a reply is one line. */
	if (!size || memchr(lines, '\n', size) != lines + size - 1 || memchr(lines, '\r', size))
		abort();
	stage->error_count += strncmp(lines, "huh?", MIN(size, strlen("huh?"))) == 0;
}

static void take_event(void *context, const char *line, size_t size, bool before_reply)
{
	(void)before_reply;
	take_reply(context, line, size);
}

static void ignore_watch(void *context, bool on)
{
	(void)context, (void)on;
}

static void report_nothing(void *context, struct session *session)
{
	(void)context, (void)session;
}

static void print_report(enum log_level level, const char *place, const char *cause)
{
	(void)level;
	fprintf(stderr, "%s%s\n", place, cause);
}

void stage_configure(struct settings *settings, const char *text)
{
	const struct config_context context = { &(struct flags){ 0 }, drivers_families, bus_types,
						print_report };

	if (!config_parse(settings, text, strlen(text), &context))
		abort();
}

struct scene *stage_create_scene(const struct settings *settings)
{
	return scene_create(settings, driver_capabilities(&settings->hardware), 0);
}

void stage_open(struct stage *stage, const struct settings *settings)
{
	static const struct session_host host = { take_reply, take_event, ignore_watch,
						  report_nothing };

	*stage = (struct stage){ .scene = stage_create_scene(settings) };
	if (stage->scene)
		stage->session = session_create(stage->scene, ACCESS_TRUSTED, &host, stage);
	if (!stage->session)
		abort();
	stage_send(stage, "hello");
}

void stage_close(struct stage *stage)
{
	session_destroy(stage->session);
	if (stage->scene->clients_account.used_bytes)
		abort();
	scene_destroy(stage->scene);
}

enum outcome stage_send(struct stage *stage, const char *lines)
{
	enum outcome next = ANSWERED;
	char line[LINE_SIZE];

	while (*lines && next != CLOSES) {
		const size_t length = strcspn(lines, "\r\n");

		snprintf(line, sizeof(line), "%.*s", (int)length, lines);
		do
			next = session_handle(stage->session, line);
		while (next == UNFINISHED);
		lines += length + (lines[length] != '\0');
	}
	return next;
}

void stage_advance(struct stage *stage, int64_t time_us)
{
	stage->scene->now_us += time_us;

	const int64_t due_us = scene_update(stage->scene);
	const int64_t moves_us = render_scene(stage->scene, &stage->frame);

	stage->next_change_us = MIN(due_us, moves_us);
}
