/* What a command's handler is given, and how it answers. */
#pragma once

#include "protocol/session.h"
#include "protocol/words.h"

enum { ERROR_SIZE = 256 };

struct session {
	struct scene *scene;
	const struct session_host *host; /* NULL for a session that only applies lines */
	void *context;
	enum access access;
	bool has_spoken;
	struct client *client; /* NULL until hello */
	enum encoding encoding;
	bool uses_kept;	     /* its screen ids may name kept screens */
	struct batch *batch; /* between begin and commit */
	struct account batch_account;
	const char *only_screen; /* while a batch for one kept screen is being applied */
	bool in_command;
	char *muted_error; /* if not NULL, nothing is sent and the first error goes here */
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

enum outcome {
	SUCCEEDED, /* the dispatcher says so */
	ANSWERED,  /* the handler has said all that is to be said */
	AWAITS_GLASS,
	UNFINISHED,
	CLOSES,
};

typedef enum outcome handler_fn(struct call *call);

/* Send one line. A line break in it is written as an escape, so that text stays text. */
enum outcome reply(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
/* Likewise, after "huh? ". */
enum outcome fail(struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);
/* Send these words as one line, each quoted as needed. The list ends with NULL. */
void reply_words(struct session *session, const char *const *words);
/* SUCCEEDED if the scene accepted, else say which limit was met. */
enum outcome conclude(struct session *session, enum refusal refusal);

/* A client_event_fn whose context is a session. */
void session_on_event(void *context, const char *event);

/* SUCCEEDED if the client has this much access; else say who may do what it asked. */
enum outcome session_require(struct session *session, enum access needed, const char *what);
/* Say that a guest may not do this. */
enum outcome fail_as_guest(struct session *session, const char *what);
bool session_may_change(const struct session *session, const struct screen *kept);

/* The client's own screen, else a kept one if it has asked for those, else NULL. */
struct screen *session_screen(const struct session *session, const char *id);

/* Split, check and run one line. */
enum outcome dispatch(struct session *session, char *line);

/* Run a line without answering. False, with the cause in error, if it failed. */
bool dispatch_muted(struct session *session, char *line, char error[ERROR_SIZE]);
