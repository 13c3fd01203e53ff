/* A command's lines, from its arguments or else from standard input. */
#pragma once

#include "client/server.h"

enum { LINES_MAX = 256 };

struct lines {
	char text[LINES_MAX][TEXT_SIZE];
	size_t count, most;
	bool overflowed; /* there were more than `most`, and reading stopped */
	bool in_long_line;
};

/* The result is static: a command has one list of lines. */
struct lines *lines_gather(const struct args *args, enum encoding encoding, size_t most,
			   bool split_at_newlines);
