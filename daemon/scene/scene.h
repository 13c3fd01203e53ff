/* Everything that clients have asked to be shown. It knows no sockets, hardware or clock. */
#pragma once

#include "base/clock.h"
#include "scene/menu.h"
#include "scene/rotation.h"

/* What a script has said of the backlight, over the heads of clients and the configuration. */
struct light_override {
	bool in_force;
	enum light light;
};

struct scene {
	struct scene_settings settings;
	int cols, rows;
	bool strict_access, warned_of_actions;
	bool graphic; /* any dots can be shown anywhere */

	int64_t now_us;	   /* the caller sets it before it changes or updates the scene */
	bool changed;	   /* the frame may differ; whoever renders clears it */
	bool kept_changed; /* whoever saves clears it */

	/* A long commit takes several turns, and what it has half changed must not be drawn. */
	const struct client *committer; /* while its commands are being applied */
	LIST_HEAD(, client) unfinished_commits;
	uint64_t widget_visits; /* a measure of the work that commands have made */

	bool restoring; /* the commands are saved ones, which must give exactly what was saved */

	uint64_t last_serial;
	struct account clients_account, batches_account;
	struct client server; /* owns the daemon's own screen and menus */
	struct client kept;
	size_t client_count, screen_count;
	bool had_client;
	struct screen *server_screen;
	int64_t next_expiry_us;

	struct rotation rotation;
	struct menu menu;
	struct index reserved_keys;
	LIST_HEAD(, client) key_waiters;

	const char *announcement; /* in the bottom right corner, or NULL */
	int64_t announcement_ends_us;
	struct light_override lasting_light, brief_light;
	int64_t brief_light_ends_us;
	bool powered_off;
};

/* NULL without memory. Copies what it needs of settings. Release with scene_destroy(). */
struct scene *scene_create(const struct settings *settings, int64_t now_us);
void scene_destroy(struct scene *scene);

/* Take new settings, and keep what clients have put up. */
void scene_configure(struct scene *scene, const struct settings *settings);

/* Do what has become due by now_us. Returns when to call again, or NEVER. */
int64_t scene_update(struct scene *scene);

/* Whether the screen in view is in the middle of a commit. */
bool scene_is_half_changed(const struct scene *scene);

/* Animations start on a frame's boundary, so that all of one speed step together. */
int64_t scene_next_frame_us(const struct scene *scene);

/* Show a static string for a moment. */
void scene_announce(struct scene *scene, const char *text);

/* With a time other than 0, the lasting override returns after it. */
void scene_override_light(struct scene *scene, struct light_override light, int64_t time_ms);
