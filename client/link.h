/* The connection to the daemon: commands out; replies, data and events in. */
#pragma once

#include "base/text.h"
#include "outcome.h"
#include "protocol/words.h"
#include "request.h"

enum {
	/* The longest text in one command, with its terminator. Quoted, it still fits a line. */
	TEXT_SIZE = 3072,
	RECONNECT_MS = 200,
};

struct link {
	const char *server;
	int64_t wait_ms; /* for a daemon that is not there: 0, or NEVER with a bare --wait */
	enum encoding encoding;

	int fd; /* -1 while there is no connection */
	unsigned cols, rows;
	bool can_roll_back;
	char problem[MESSAGE_SIZE]; /* the cause of the last outcome that was not OK */
	char in[2 * LINE_SIZE], out[2 * LINE_SIZE];
	size_t in_start, in_end, out_size;
};

struct quoted {
	char word[QUOTED_SIZE(TEXT_SIZE)];
};

/* Text as one word of a command. It lasts until the end of the statement. */
#define QUOTED(text) quote(text).word
struct quoted quote(const char *text);

/* Take the settings from the command line. This does not connect. */
void link_init(struct link *link, const struct request *request);

/* One attempt to connect and say hello. */
enum outcome link_connect(struct link *link);

/* Connect, waiting if the user asked for that, or else fail. */
void link_open(struct link *link);

/* The same, for a command that needs the module: say so if that cannot show anything. */
void link_open_display(struct link *link);
/* Ask for the display's size again, which a reload may have changed. */
enum outcome link_ask_size(struct link *link);
/* Note the cause, and close the connection. */
enum outcome link_drop(struct link *link, const char *cause);

/* Fail unless the outcome is OK. */
void link_require(const struct link *link, enum outcome outcome);

/* Queue a command. It leaves when a reply is awaited, which is also when errors show. */
void link_send(struct link *link, const char *format, ...) PRINTF_LIKE(2, 3);

/*
 * The next line, or NULL if none comes by the deadline (on clock_now_us()) or the connection is
 * lost. The words last until the next call.
 */
char **link_read(struct link *link, struct words *words, int64_t deadline_us);

/* The same, but only for the next line of a reply, and with no words for its `success`. */
enum outcome link_read_reply(struct link *link, struct words *words);

/* Wait for the end of one reply. */
enum outcome link_await(struct link *link);

/* Commands for one kept screen that are sent between these two take effect together, or not at all.
 */
void link_begin(struct link *link, const char *screen);
enum outcome link_commit(struct link *link);
