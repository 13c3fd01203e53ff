/* The connection to the daemon, which carries commands out and replies and events back. */
#pragma once

#include "client/args.h"
#include "client/cli.h"
#include "common/text.h"
#include "common/words.h"

enum {
	/* The longest text in a command, with its terminator. It fits a line when quoted. */
	TEXT_SIZE = 3072,
	RECONNECT_MS = 200,
};

struct server {
	const char *address;
	int64_t wait_ms; /* how long to wait for a daemon to start; NEVER with a bare --wait */
	enum encoding encoding;
	bool wakes;	   /* each batch that succeeds wakes the display */
	bool follows_size; /* each batch asks for the size too, which saves a round trip */
	/* If set, this is called for each key event, even while a reply is awaited. */
	void (*on_key)(struct server *server, const char *name);

	int fd; /* -1 while there is no connection */
	unsigned cols, rows;
	bool has_pixels;
	/* These are in dots, and 0 from an older daemon. */
	unsigned pixel_width, pixel_height, col_width, row_height;
	bool can_roll_back, has_script_commands, can_place; /* an older daemon lacks these */
	bool is_short_of_memory;    /* for kept screens; set by server_open_display() */
	char problem[MESSAGE_SIZE]; /* the cause of the last outcome that was not OK */
	char in[2 * LINE_SIZE], out[2 * LINE_SIZE];
	size_t in_start, in_end, out_size;
};

/* The daemon may take this long to accept a connection, to read or to answer. */
enum { TIMEOUT_S = 10 };

/*
 * Connects to a socket's path, HOST, HOST:PORT or [ADDRESS]:PORT, or with NULL to the default
 * socket or port. Returns a descriptor that the caller closes, or -1 with the cause and the cure in
 * problem.
 */
int connect_to_daemon(const char *server, char problem[MESSAGE_SIZE]);

struct quoted {
	char word[QUOTED_SIZE(TEXT_SIZE)];
};

/* QUOTED() makes text one word of a command. The result lasts until the end of the statement. */
#define QUOTED(text) server_quote(text).word
struct quoted server_quote(const char *text);

/* Takes the settings from the command line, but does not connect. */
void server_init(struct server *server, const struct args *args);

/* Makes one attempt to connect, say hello and learn the daemon's capabilities. */
enum exit_code server_connect(struct server *server);

/* Like server_connect(), but disconnects after a refusal, so that the caller can retry. */
bool server_reconnect(struct server *server);

/* Connects, and waits for the daemon if the user asked for that. A failure ends the program. */
void server_open(struct server *server);

/* This is like server_open(), but also warns if the module is offline or miswired. */
void server_open_display(struct server *server);
/* Asks again for the size in cells and in dots, because a reload may have changed it. */
enum exit_code server_ask_size(struct server *server);
/* Closes the connection and records the cause in `problem`. Returns EXIT_NO_DAEMON. */
enum exit_code server_disconnect(struct server *server, const char *cause);

/* Ends the program with the server's `problem`, unless the result is EXIT_OK. */
void server_require(const struct server *server, enum exit_code result);

/* Returns whether the result is a refusal, and ends the program on any other failure. */
bool server_check_refusal(const struct server *server, enum exit_code result);

/* Unless is_new_enough, ends the program and says that the daemon is too old for `what`. */
void server_require_version(bool is_new_enough, const char *what);

/* Queues a command. It is sent at the next read at the latest, and errors show only then. */
void server_send(struct server *server, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * Returns the words of the next line, which last until the next call. Returns NULL if the
 * connection is lost, or if no line comes by the deadline, a time of clock_now_us().
 */
char **server_read(struct server *server, struct words *words, int64_t deadline_us);

/* Reads until the deadline, so that on_key is called and a lost connection is noticed. */
void server_read_events(struct server *server, int64_t deadline_us);

/* Reads the next line of a reply, and skips events. The closing `success` gives no words. */
enum exit_code server_read_reply(struct server *server, struct words *words);

/*
 * Returns the next line of a reply that has at least fewest_words words, or NULL at the end of the
 * reply. An error ends the program.
 */
char **server_read_data(struct server *server, struct words *words, size_t fewest_words);
/* Waits for the end of one reply, and discards its data. */
enum exit_code server_await(struct server *server);

/* The commands for one kept screen between these two calls take effect together or not at all. */
void server_begin(struct server *server, const char *screen);
enum exit_code server_commit(struct server *server);

/*
 * Connects with open_server(), and sends the command once for each operand. Like rm(1), it goes on
 * after a refusal and fails at the end. explain(), which may be NULL, is called after each refusal.
 */
void server_send_operands(const struct args *args, const char *command, const char *suffix,
			  void (*open_server)(struct server *server),
			  void (*explain)(struct server *server, const char *operand));
