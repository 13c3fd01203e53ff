/*
 * Pages are templates in a text, one to a line, with a line of --- between two pages. They come
 * from the user's file, which is watched for changes, or are the built-in ones for the display.
 */
#pragma once

#include "client/server.h"
#include "client/system/job.h"
#include "common/limits.h"

enum { PAGES_MAX = 16, PAGES_LINE_MAX = 1000, PAGES_FILE_MAX = 64 * 1024 };

/* This starts as zeros, and owns its templates. */
struct pages {
	struct page {
		char *templates[PUT_ROWS_MAX];
		unsigned count;
	} list[PAGES_MAX];
	unsigned count;
};

/*
 * Replaces the pages with those in a file's contents, and prepares their templates. Each mistake
 * is reported with the file's name and the line. The pages then stay, and false is returned.
 */
bool pages_parse(struct pages *pages, const char *bytes, size_t size, const char *name);

/* Returns the text of the built-in pages for the server's display. The caller frees it. */
char *pages_built_in(const struct server *server);

/* The caller sets the first two members, and zeroes the rest. */
struct pages_file {
	const char *path; /* NULL if there is no file to watch */
	bool is_optional; /* the built-in pages serve while it does not exist */
	bool is_in_use;	  /* the pages came from this file */
	struct job job;
	struct contents {
		char *bytes; /* NULL after an error */
		size_t size;
		int error;
	} fresh, known;
};

/* Reads the pages from a file or a pipe for the first time. A failure ends the program. */
void pages_file_load(struct pages_file *file, struct pages *pages);

/*
 * Reads the file again, unless it hangs, and returns whether it has changed. With is_forced it
 * counts as changed, so that its mistakes are reported again.
 */
bool pages_file_reload(struct pages_file *file, struct pages *pages, bool is_forced);
