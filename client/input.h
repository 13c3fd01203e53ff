/*
 * Text as programs and editors really write it becomes plain lines: no byte-order mark, escape
 * sequences or control characters, and UTF-8 unless the user named an encoding.
 */
#pragma once

#include "client/server.h"
#include "common/text.h"

enum line_end {
	LINE_ENDED,
	LINE_SO_FAR,   /* a line that is being rewritten, as by a progress meter */
	LINE_TOO_LONG, /* the rest follows as another line */
};

typedef void line_fn(void *context, const char *text, enum line_end end);

/* Set the first three members, and zero the rest. */
struct input {
	enum encoding encoding;
	line_fn *deliver;
	void *context;

	enum { FORM_UNKNOWN, FORM_BYTES, FORM_UTF16 } form;
	struct utf16 utf16;
	enum escape { ESCAPE_NONE, ESCAPE_BEGUN, ESCAPE_TAIL, ESCAPE_CSI, ESCAPE_STRING } escape;
	unsigned parameter;	  /* the first number of a CSI sequence */
	int64_t partial_since_us; /* since when some of the line has not been delivered; or 0 */
	bool returned;		  /* the next letter starts the line afresh */
	bool rewritten;		  /* the line has had a carriage return */
	char line[TEXT_SIZE];
	size_t length;
};

/* Read standard input once, and deliver what came. False at its end. */
bool input_read(struct input *input);

/* Deliver the line so far. */
void input_deliver_partial(struct input *input);

/* Deliver an argument's lines, of which there is at least one. */
void input_take_argument(struct input *input, const char *argument, bool split_at_newlines);

/* An argument as one line. It is cut if it is too long. */
void input_clean(char line[TEXT_SIZE], const char *argument, enum encoding encoding);
