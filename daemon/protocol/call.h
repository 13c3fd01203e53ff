/* What a command's handler is given, and how it answers. */
#pragma once

#include "common/words.h"
#include "scene/history.h"
#include "scene/types.h"

enum { ERROR_SIZE = 256 };

struct session;

/* A session calls these to reach its client. Each gets the context of the session. */
struct session_host {
	/* Sends one or more whole lines, in order. */
	void (*reply)(void *context, const char *lines, size_t size);
	/* Sends an event. As in LCDd, it precedes the reply to the command that caused it. */
	void (*event)(void *context, const char *line, size_t size, bool before_reply);
	/* Starts or stops sending a picture of the glass, now and after each change. */
	void (*watch)(void *context, bool on);
	/* Reports, through session_report(), the status that the scene does not know. */
	void (*report_status)(void *context, struct session *session);
};

/* How a command ended, and so what is left to do. */
enum outcome {
	SUCCEEDED,    /* The session has yet to send "success". */
	ANSWERED,     /* The handler has sent the whole reply. */
	AWAITS_GLASS, /* The next line must wait until session_send_glass() has answered. */
	UNFINISHED,   /* The same line must be given again, after other clients have had a turn. */
	CLOSES,
};

struct session {
	struct scene *scene;
	const struct session_host *host; /* NULL for the session that loads a state file */
	void *context;
	uint64_t number; /* names the client in the log */
	enum access access;
	bool has_sent_a_line;
	struct client *client; /* NULL until hello */
	enum encoding encoding;
	struct history_writer region_writer;
	bool uses_kept;	     /* its screen ids may name kept screens */
	struct batch *batch; /* between begin and commit */
	struct account batch_account;
	const char *only_screen; /* the NAME of begin NAME, while that batch is applied */
	size_t deferred_presses; /* presses of the key NAME, made after that batch */
	struct size saved_size;	 /* the display's size that a state file's boxes assume */
	bool in_command;
	bool may_hold_password; /* The current command's words must stay out of the log. */
	char *muted_error;	/* if not NULL, nothing is sent and the first error goes here */
};

/* The dispatcher has checked the arguments against the command's row, and looked them up. */
struct call {
	struct session *session;
	struct scene *scene;
	struct client *client;
	char **args; /* after the command's name, ending with NULL */
	size_t count;

	struct screen *screen;
	struct widget *widget;
	struct menu_item *menu; /* NULL for "" while the client has no root */
	int64_t number;
	size_t choice;
};

typedef enum outcome handler_fn(struct call *call);

/* Sends one line, with any line break in it escaped. Returns ANSWERED. */
enum outcome reply_line(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
/* Sends an error, which is a line that starts with "huh? ". Returns ANSWERED. */
enum outcome reply_error(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
/* Sends the words as one line, each quoted as needed. The list ends with NULL. */
void reply_words(struct session *session, const char *const *words);
/* Returns SUCCEEDED for ACCEPTED. Otherwise it tells the client which limit was reached. */
enum outcome reply_refusal(struct session *session, enum refusal refusal);

/* These log a command and its error at the debug level, without any password. */
void session_log_command(struct session *session, const struct words *words);
void session_log_refusal(const struct session *session, const char *error);

/* Sends an event to the client. It is the callback of a notifier whose context is a session. */
void session_on_event(void *context, const char *event);

/* Returns SUCCEEDED if the client has the needed access. Otherwise it replies who may do "what". */
enum outcome session_require(struct session *session, enum access needed, const char *what);
/* Replies that a guest may not do "what", and how to allow it. */
enum outcome session_refuse_guest(struct session *session, const char *what);
bool session_may_change(const struct session *session, const struct screen *kept);

/* Finds the client's own screen or, once it has used screen_keep, a kept one. May return NULL. */
struct screen *session_screen(const struct session *session, const char *id);

/* Splits a line into words, checks them, and runs the command. The line is overwritten. */
enum outcome dispatch(struct session *session, char *line);

/* Runs a line without replying. Returns false, with the cause in error, if the command failed. */
bool dispatch_muted(struct session *session, char *line, char error[ERROR_SIZE]);
