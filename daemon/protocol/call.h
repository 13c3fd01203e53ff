/* What a command's handler is given, and how it answers. */
#pragma once

#include "common/words.h"
#include "scene/history.h"
#include "scene/types.h"

enum { ERROR_SIZE = 256 };

struct session;

/* What a session needs of whoever carries its lines. Each gets the session's context. */
struct session_host {
	/* One or more whole lines, to be sent in order. */
	void (*reply)(void *context, const char *lines, size_t size);
	/* One line. As in LCDd, if this client's own command caused it, it precedes the reply. */
	void (*event)(void *context, const char *line, size_t size, bool before_reply);
	/* Send the client a picture of the glass now and after each change, or stop. */
	void (*watch)(void *context, bool on);
	/* Add the facts that the scene does not know, through session_report(). */
	void (*report_status)(void *context, struct session *session);
};

/* Of a command. */
enum outcome {
	SUCCEEDED,    /* the session says so */
	ANSWERED,     /* the handler has sent the whole reply */
	AWAITS_GLASS, /* give the session no line until session_send_glass() has answered */
	UNFINISHED,   /* give it the same line again, after other clients have had a turn */
	CLOSES,
};

struct session {
	struct scene *scene;
	const struct session_host *host; /* NULL for a session that only applies lines */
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
	const char *only_screen; /* while a batch for one kept screen is being applied */
	size_t deferred_presses; /* of the key named only_screen, to follow that batch */
	struct size saved_size;	 /* while a state file is read: what its boxes were given for */
	bool in_command;
	bool may_hold_password; /* the command in hand, whose words must stay out of the log */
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

/* Send one line. A line break in it is written as an escape, so that text stays text. */
enum outcome reply_line(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
/* Likewise, after "huh? ". */
enum outcome reply_error(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
/* Send these words as one line, each quoted as needed. The list ends with NULL. */
void reply_words(struct session *session, const char *const *words);
/* SUCCEEDED if the scene accepted, else say which limit was met. */
enum outcome reply_refusal(struct session *session, enum refusal refusal);

/* At the debug level, log what a client has sent, without any password. */
void session_log_command(struct session *session, const struct words *words);
void session_log_refusal(const struct session *session, const char *error);

/* For a notifier whose context is a session. */
void session_on_event(void *context, const char *event);

/* SUCCEEDED if the client has this much access; else say who may do what it asked. */
enum outcome session_require(struct session *session, enum access needed, const char *what);
/* Say that a guest may not do this. */
enum outcome session_refuse_guest(struct session *session, const char *what);
bool session_may_change(const struct session *session, const struct screen *kept);

/* The client's own screen, else a kept one if it has asked for those, else NULL. */
struct screen *session_screen(const struct session *session, const char *id);

/* Split, check and run one line. */
enum outcome dispatch(struct session *session, char *line);

/* Run a line without answering. False, with the cause in error, if it failed. */
bool dispatch_muted(struct session *session, char *line, char error[ERROR_SIZE]);
