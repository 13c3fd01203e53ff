/* The connection to the daemon: commands out; replies, data and events in. */
#pragma once

#include "client/args.h"
#include "client/cli.h"
#include "common/text.h"
#include "common/words.h"

enum {
	/* The longest text in one command, with its terminator. Quoted, it still fits a line. */
	TEXT_SIZE = 3072,
	RECONNECT_MS = 200,
};

struct server {
	const char *address;
	int64_t wait_ms; /* for a daemon that is not there: 0, or NEVER with a bare --wait */
	enum encoding encoding;
	bool wakes; /* each batch that succeeds wakes the display */
	/* If not NULL, it gets each key event that is read, even while a reply is awaited. */
	void (*on_key)(struct server *server, const char *name);

	int fd; /* -1 while there is no connection */
	unsigned cols, rows;
	bool has_pixels;
	unsigned pixel_width, pixel_height, row_height;	    /* in dots; 0 from an older daemon */
	bool can_roll_back, has_script_commands, can_place; /* an older daemon lacks these */
	bool is_short_of_memory;    /* for kept screens, after server_open_display() */
	char problem[MESSAGE_SIZE]; /* the cause of the last outcome that was not OK */
	char in[2 * LINE_SIZE], out[2 * LINE_SIZE];
	size_t in_start, in_end, out_size;
};

struct quoted {
	char word[QUOTED_SIZE(TEXT_SIZE)];
};

/* Text as one word of a command. It lasts until the end of the statement. */
#define QUOTED(text) server_quote(text).word
struct quoted server_quote(const char *text);

/* Take the settings from the command line. This does not connect. */
void server_init(struct server *server, const struct args *args);

/* One attempt to connect and say hello. */
enum exit_code server_connect(struct server *server);

/* The same, for a program that will try again: a refusal also leaves it without a connection. */
bool server_reconnect(struct server *server);

/* Connect, waiting if the user asked for that, or else fail. */
void server_open(struct server *server);

/* The same, for a command that needs the module: say so if that cannot show anything. */
void server_open_display(struct server *server);
/* Tell the user if nothing can be seen on the display, and why. */
void server_warn_if_dark(struct server *server);
/* Ask for the display's size again, which a reload may have changed. */
enum exit_code server_ask_size(struct server *server);
/* Note the cause, and close the connection. */
enum exit_code server_disconnect(struct server *server, const char *cause);

/* Fail unless the outcome is OK. */
void server_require(const struct server *server, enum exit_code result);

/* Fail if the daemon is too old for what is named. */
void server_require_version(bool is_new_enough, const char *what);

/* Queue a command. It leaves when a reply is awaited, which is also when errors show. */
void server_send(struct server *server, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * The next line, or NULL if none comes by the deadline (on clock_now_us()) or the connection is
 * lost. The words last until the next call.
 */
char **server_read(struct server *server, struct words *words, int64_t deadline_us);

/* The same, but only for the next line of a reply, and with no words for its `success`. */
enum exit_code server_read_reply(struct server *server, struct words *words);

/* The next line of a reply that has this many words, or NULL after its last. Fails on an error. */
char **server_read_data(struct server *server, struct words *words, size_t fewest_words);
/* The next event of this kind. Fails on an error, or if none comes within the deadline. */
char **server_await_event(struct server *server, struct words *words, const char *kind,
			  int64_t deadline_us);
/* Wait for the end of one reply. */
enum exit_code server_await(struct server *server);

/* Commands for one kept screen between these two take effect together, or not at all. */
void server_begin(struct server *server, const char *screen);
enum exit_code server_commit(struct server *server);
