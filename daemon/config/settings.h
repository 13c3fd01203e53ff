/* Everything that a configuration file and the flags decide. Plain data: copy it freely. */
#pragma once

#include "base/log.h"
#include "common/frame.h"
#include "common/names.h"
#include "config/hardware.h"

enum { ENDPOINTS_MAX = 8, NETWORKS_MAX = 16, SOCKET_PATH_SIZE = 108 };
enum { BANNER_LINES_MAX = ROWS_MAX, BANNER_SIZE = 208, TITLE_SPEED_MAX = 10 };

struct endpoint {
	char host[PATH_SIZE]; /* an address without brackets, or a name */
	uint16_t port;
	bool optional; /* a default that the machine may lack, such as ::1 */
};

/* A network is an IPv6 prefix. IPv4 networks are mapped into ::ffff:0:0/96. */
struct network {
	uint8_t address[16];
	unsigned prefix_bits;
};

struct network_list {
	struct network networks[NETWORKS_MAX];
	size_t count;
};

/* This says what a client may do. Each level includes those before it. */
enum access {
	ACCESS_DENIED,
	ACCESS_GUEST,	/* LCDproc's protocol, and guests' kept screens below alert priority */
	ACCESS_REMOTE,	/* all kept screens and glyphs, and the display's power and light */
	ACCESS_LOCAL,	/* reading the glass, and waiting for named keys */
	ACCESS_TRUSTED, /* pressing keys, and waiting for any key */
};

struct listen_settings {
	struct endpoint tcp[ENDPOINTS_MAX];
	size_t tcp_count;
	char socket_path[SOCKET_PATH_SIZE]; /* empty: off */
	bool socket_optional;		    /* the default path, so failing is only a warning */
	char socket_group[NAME_SIZE];	    /* empty: the daemon's own group */
	struct network_list allow;	    /* who may connect beside loopback; empty: anyone */
	struct network_list trust;	    /* who gets ACCESS_TRUSTED, as the socket does */
	bool strict; /* loopback is only ACCESS_LOCAL, and the network only ACCESS_GUEST */
};

struct process_settings {
	char state_path[PATH_SIZE]; /* empty: off */
	bool state_optional;	    /* the default path, so failing is only a warning */
	char user[NAME_SIZE];	    /* the user to become when started as root; empty: no change */
	bool foreground;
	enum log_level log_level;
	bool syslog;
};

enum server_screen {
	SERVER_SCREEN_IDLE,  /* only when there is no other screen */
	SERVER_SCREEN_YES,   /* it takes its turn */
	SERVER_SCREEN_NO,    /* it has background priority */
	SERVER_SCREEN_BLANK, /* it has background priority, and is empty */
};

enum key_role {
	KEY_MENU,
	KEY_ENTER,
	KEY_UP,
	KEY_DOWN,
	KEY_LEFT,
	KEY_RIGHT,
	KEY_TOGGLE_ROTATE,
	KEY_PREVIOUS_SCREEN,
	KEY_NEXT_SCREEN,
	KEY_ROLE_COUNT
};

/* A banner's lines are UTF-8. If it has no lines, the built-in text is shown. */
struct banner {
	char lines[BANNER_LINES_MAX][BANNER_SIZE];
	size_t count;
};

/* With ALERT_LIGHT_AUTO, an alert switches the light on only if it could not be read otherwise. */
enum alert_light { ALERT_LIGHT_NO, ALERT_LIGHT_YES, ALERT_LIGHT_AUTO };

struct scene_settings {
	unsigned frame_us;	/* the protocol's unit of time: 125000, and at least 1000 */
	unsigned wait_time_ms;	/* a screen's turn */
	unsigned sleep_ms;	/* how long the display stays lit after waking; 0: for ever */
	unsigned wake_every_ms; /* how often a sleeping display wakes by itself; 0: never */
	bool auto_rotate;
	enum server_screen server_screen;
	enum choice backlight, heartbeat, goodbye_light;
	enum alert_light alert_light;
	bool light_is_power; /* the light's switch is the display's, as on an OLED */
	enum light color;    /* of a backlight that is on */
	unsigned percent[ADJUSTMENT_COUNT];
	unsigned title_speed;	/* 0 to 10 */
	bool drawn_cursor;	/* as LCDd draws it, in place of the controller's own */
	enum encoding encoding; /* of a client that chose none */
	struct banner hello, goodbye;
	char keys[KEY_ROLE_COUNT][NAME_SIZE]; /* empty: no such key */
	bool permissive_goto;
};

/* Returns the levels for a picture that is shown with no scene: white, and never dark. */
static inline struct levels settings_levels(const struct scene_settings *scene)
{
	const unsigned configured = scene->percent[ADJUST_BRIGHTNESS];
	const unsigned brightness = configured ? configured : 100;

	return (struct levels){ LIGHT_WHITE, brightness, scene->percent[ADJUST_CONTRAST],
				brightness };
}

enum { INPUT_DEVICES_MAX = 8, INPUT_NAMES_MAX = 64 };

/* These settings are for keys that come from the kernel's input devices. */
struct input_settings {
	char devices[INPUT_DEVICES_MAX][PATH_SIZE]; /* patterns of names, or of paths */
	size_t device_count;
	struct input_name {
		unsigned code;	      /* see config/input_keys.h */
		char name[NAME_SIZE]; /* empty: the key is ignored */
	} names[INPUT_NAMES_MAX];
	size_t name_count;
	bool default_names; /* for the keys that are not listed */
	bool grab;
};

struct settings {
	struct listen_settings listen;
	struct process_settings process;
	struct scene_settings scene;
	struct hardware_settings hardware;
	struct input_settings input;
};
