/* Commands about the display as a whole. */
#include "base/log.h"
#include "common/message.h"
#include "common/values.h"
#include "glyph/typeface.h"
#include "protocol/handlers.h"
#include "protocol/session.h"
#include "scene/kept.h"
#include "scene/light.h"
#include "scene/rotation.h"
#include "scene/scene.h"

#include <inttypes.h>
#include <string.h>

enum outcome cmd_display_backlight(struct call *call)
{
	const char *word = call->args[0];
	struct light_override light = { .in_force = strcmp(word, "open") != 0 };

	if (strcmp(word, "on") == 0)
		light.light = call->scene->settings.color;
	else if (light.in_force)
		light.light = (enum light)value_choice(word, light_names, LIGHT_COUNT);
	if (light.light == LIGHT_COUNT)
		return reply_error(call->session,
				   "Invalid light: give on, off, open, red, green, yellow, "
				   "blue, magenta, cyan or white");
	light_set_override(call->scene, light, call->number);
	return SUCCEEDED;
}

static const char *why_not_adjustable(enum adjustment adjustment, bool self_lit)
{
	if (adjustment == ADJUST_CONTRAST)
		return self_lit ? "has no contrast: try its brightness"
				: "has no contrast that software can set: look for a screw on the "
				  "module";
	return self_lit
		       ? "cannot be dimmed"
		       : "cannot be dimmed: if its backlight is on a PWM pin, set [display] dimmer";
}

static enum outcome adjust(struct call *call, enum adjustment adjustment)
{
	const struct capabilities *display = &call->scene->display;

	if (display->adjustable[adjustment]) {
		scene_adjust(call->scene, adjustment, (unsigned)call->number);
		return SUCCEEDED;
	}
	return reply_error(call->session, "This display (%s) %s", display->controller,
			   why_not_adjustable(adjustment, display->self_lit));
}

enum outcome cmd_display_brightness(struct call *call)
{
	return adjust(call, ADJUST_BRIGHTNESS);
}

enum outcome cmd_display_off_brightness(struct call *call)
{
	return adjust(call, ADJUST_OFF_BRIGHTNESS);
}

enum outcome cmd_display_contrast(struct call *call)
{
	return adjust(call, ADJUST_CONTRAST);
}

enum outcome cmd_display_power(struct call *call)
{
	call->scene->light.powered_off = !call->choice;
	light_wake(call->scene);
	call->scene->changed = true;
	return SUCCEEDED;
}

enum outcome cmd_display_wake(struct call *call)
{
	light_wake(call->scene);
	return SUCCEEDED;
}

enum outcome cmd_snapshot(struct call *call)
{
	(void)call;
	return AWAITS_GLASS;
}

enum outcome cmd_watch(struct call *call)
{
	call->session->host->watch(call->session->context, call->choice);
	return SUCCEEDED;
}

/*
 * Updates the scene, so that a report tells what will be drawn. Events that the update causes are
 * sent after the report.
 */
static void update_before_report(struct call *call)
{
	call->session->in_command = false;
	scene_update(call->scene);
}

/* Returns the argument of display_backlight that would set the permanent override again. */
static const char *override_name(const struct scene *scene)
{
	const struct light_override override = scene->light.permanent;

	if (!override.in_force)
		return "open";
	return override.light == scene->settings.color ? "on" : light_names[override.light];
}

enum outcome cmd_status(struct call *call)
{
	static const char *const problem_names[PROBLEM_TOPIC_COUNT] = {
		"wiring_problem", "keys_problem",  "state_problem", "listen_problem",
		"reload_problem", "light_problem", "input_problem", "font_problem",
	};
	static const char *const adjustment_names[ADJUSTMENT_COUNT] = { "brightness",
									"off_brightness",
									"contrast" };
	struct session *session = call->session;
	const struct scene *scene = call->scene;
	const struct pixel_grid *grid = &scene->display.grid;

	update_before_report(call);
	session_report(session, "version", GLYPHD_VERSION);
	session->host->report_status(session->context, session);
	session_report(session, "showing", scene->rotation.visible->id);
	session_report_count(session, "clients", scene->client_count);
	session_report_count(session, "screens", scene->screen_count);
	session_report_count(session, "kept_screens", scene->kept.screens.count);
	session_report_count(session, "memory_bytes",
			     scene->clients_account.used_bytes + scene->guests_account.used_bytes +
				     scene->kept.account.used_bytes);
	session_report(session, "access", scene->strict_access ? "strict" : "open");
	for (enum problem_topic topic = 0; topic < PROBLEM_TOPIC_COUNT; topic++)
		session_report(session, problem_names[topic], problem_get(topic).text);
	session_report(session, "asleep", scene->light.asleep ? "yes" : "no");
	session_report(session, "dark", light_explain_darkness(scene));
	session_report(session, "light_override", override_name(scene));
	for (enum adjustment i = 0; i < ADJUSTMENT_COUNT; i++)
		session_report(session, adjustment_names[i],
			       scene->display.adjustable[i]
				       ? message_format("%u", scene->settings.percent[i]).text
				       : "");
	if (grid->height) {
		session_report(session, "pixels",
			       message_format("%dx%d", grid->width, grid->height).text);
		session_report(session, "cell_pixels",
			       message_format("%dx%d", grid->cell_width, grid->cell_height).text);
		session_report(session, "font", typeface_name());
	}
	return SUCCEEDED;
}

static void list_screen(struct session *session, const struct screen *screen)
{
	const struct scene *scene = session->scene;
	const struct client *owner = screen->owner;
	const struct visibility visibility = rotation_explain(screen);
	const char *kind = screen_is_kept(screen)    ? "kept"
			   : owner == &scene->server ? "server"
						     : "client";
	const int64_t ends_us = kept_ends_us(screen);
	char ttl[sizeof("-9223372036854775808")] = "-";
	const char *darkness = light_explain_darkness(scene);
	struct message reason = message_format("%s", visibility.reason);

	if (screen == scene->rotation.visible && *darkness)
		reason = message_format("the display is dark: %s", darkness);
	if (ends_us != NEVER)
		snprintf(ttl, sizeof(ttl), "%" PRId64, kept_ttl_ms(screen, ends_us, scene->now_us));
	reply_words(session,
		    (const char *[]){ "screen", screen->id, owner->name ? owner->name->source : "-",
				      kind, priority_names[screen->priority], visibility.state, ttl,
				      reason.text, NULL });
}

enum outcome cmd_screen_list(struct call *call)
{
	const struct scene *scene = call->scene;
	const struct screen *screen;

	update_before_report(call);
	for (size_t rank = RANK_COUNT; rank--;)
		TAILQ_FOREACH(screen, &scene->rotation.by_rank[rank], link)
			if (screen != scene->menu_screen || scene->menu.open)
				list_screen(call->session, screen);
	return SUCCEEDED;
}
