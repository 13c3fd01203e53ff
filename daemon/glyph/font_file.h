/* Reads letters from font files, through FreeType. A build without it can open none. */
#pragma once

#include "common/text.h"

enum { INK_SIZE_MAX = 32 };

/* A letter's dots, without the blank columns and rows around them. */
struct ink {
	uint32_t columns[INK_SIZE_MAX]; /* bit 0 is the top dot */
	int8_t width, height;
	int8_t left, ascent; /* from the start of its baseline, to the right and upwards */
	int8_t advance;	     /* to the start of the next letter */
};

/* Adds a lit dot, given its distances from the ink's top left. Dots beyond its room are dropped. */
void ink_add_dot(struct ink *ink, int x, int y);
/* Removes the blank columns at the left and the blank rows at the top. */
void ink_trim(struct ink *ink);

struct font_file;

/*
 * Returns NULL, and the reason in *cause, if the file is not a font that can be used. A file that
 * may be rewritten in place is not mapped into memory, where a copy over it could kill the process.
 */
struct font_file *font_file_open(const char *path, bool may_be_rewritten, const char **cause);
/* In this and the following functions, the file may be NULL, which has no letters. */
void font_file_close(struct font_file *file);

bool font_file_is_monospaced(const struct font_file *file);

/*
 * These two read a letter in the file's largest size that is at most `height` dots. They return
 * false if there is no such letter or size. The first gives only the advance, and is much faster.
 */
bool font_file_read_advance(struct font_file *file, int height, uint32_t point, struct ink *ink);
bool font_file_read_ink(struct font_file *file, int height, uint32_t point, struct ink *ink);
