/* Finds the cheapest runs of bytes that cover the changes in a memory with an address counter. */
#pragma once

#include "common/util.h"

/* The largest memory is that of a WS0010's graphic mode: two bands of 100 columns. */
enum { RAM_MAX = 200, NO_COUNTER = -1 };

/* A memory's bytes are numbered line after line, without the holes that their addresses have. */
struct ram {
	unsigned size; /* 0 if this mode does not use it */
	unsigned line_length;
	bool runs_on; /* the counter goes from each line's end to the next one's start */
};

/* The costs may be in any unit, as long as all three use the same. */
struct run_costs {
	uint64_t byte;
	uint64_t jump;	   /* beginning a run at a new address */
	uint64_t going_on; /* beginning the first run at the counter */
};

struct runs {
	uint64_t cost;
	unsigned start;	     /* the runs go once round the memory from here */
	bool bytes[RAM_MAX]; /* what must change, and the gaps that cost less than a jump */
};

void runs_find(struct runs *runs, const struct ram *ram, const struct run_costs *costs,
	       const bool changes[RAM_MAX], int counter);
