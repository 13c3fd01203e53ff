/*
 * Turns text from standard input or from arguments into plain lines. They have no byte-order mark,
 * escape sequences or control characters, and are UTF-8 unless the user named an encoding.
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

/* The caller sets the first three members, and zeroes the rest. */
struct input {
	enum encoding encoding;
	line_fn *deliver;
	void *context;

	enum { FORM_UNKNOWN, FORM_BYTES, FORM_UTF16 } form;
	struct utf16 utf16;
	enum escape { ESCAPE_NONE, ESCAPE_BEGUN, ESCAPE_TAIL, ESCAPE_CSI, ESCAPE_STRING } escape;
	unsigned parameter;	  /* the first number of a CSI sequence */
	int64_t partial_since_us; /* when the oldest undelivered byte came; 0 if there is none */
	bool returned;		  /* the next letter starts the line afresh */
	bool rewritten;		  /* the line has had a carriage return or the like */
	char line[TEXT_SIZE];
	size_t length;
};

/* Reads standard input once, and delivers the lines that came. Returns false at its end. */
bool input_read(struct input *input);

/* Delivers the unfinished line as LINE_SO_FAR. */
void input_deliver_partial(struct input *input);

/* Turns an argument into one plain line, which is cut if it is too long. */
void input_clean(char line[TEXT_SIZE], const char *argument, enum encoding encoding);

enum { LINES_MAX = 256 };

struct lines {
	char text[LINES_MAX][TEXT_SIZE];
	size_t count, most;
	bool overflowed; /* there were more than `most`, and reading stopped */
	bool in_long_line;
};

/*
 * Returns up to `most` lines, from the operands or, if there are none, from standard input. The
 * result is static, so call this only once.
 */
struct lines *input_gather_lines(const struct args *args, enum encoding encoding, size_t most,
				 bool split_at_newlines);
