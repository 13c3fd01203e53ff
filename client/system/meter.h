/*
 * A meter is one figure of the machine with its argument, such as disk:/srv. figures.c reads each
 * type of figure, and meter.c keeps the meters that templates use, with their histories.
 */
#pragma once

#include "client/system/job.h"
#include "common/frame.h"
#include "common/message.h"

enum { HISTORY_MAX = PIXELS_WIDTH_MAX };

struct reading {
	bool is_known;
	struct message text;
	double number; /* NAN if a file holds none */
	double full;   /* the number that fills a bar; 0 if the graph's scale serves */
};

struct meter {
	const struct meter_type *type;
	char argument[256]; /* may be empty */
	struct reading shown;
	double history[HISTORY_MAX]; /* the newest is last */
	size_t history_count;
	bool is_used;
	bool was_unknown; /* at the last update, so the user has been told */
	struct job job;
	struct meter *next;

	/* The rest belongs to the type's read(), which may be running on the job's thread. */
	struct reading fresh;
	uint64_t counts[2]; /* at the last reading */
	int64_t read_us;
	struct message sensor;	/* the file that the temperature or the count came from */
	struct message address; /* as it was at read_us; empty if there was none */
};

struct meter_type {
	const char *name;
	/* This fills in the fresh reading, and returns false if the figure cannot be read. */
	bool (*read)(struct meter *meter);
	enum { FIGURE_TEXT, FIGURE_PERCENT, FIGURE_NUMBER, FIGURE_SIZE } kind;
	enum { ARGUMENT_NONE, ARGUMENT_OPTIONAL, ARGUMENT_PATH } argument;
	int wait_ms;		  /* if set, read() may hang, and so it runs as a job */
	bool is_rate;		  /* a value needs two readings */
	const char *usual_format; /* of a time or a date, for strftime() */
	const char *advice;	  /* what to check, beside the name, if it cannot be read */
};

/* The list ends with a type that has no name. */
extern const struct meter_type meter_types[];

/*
 * Returns the meter of this type and argument, which is made if it is new, and marks it as used.
 * On failure it returns NULL, with the cause in `problem`.
 */
struct meter *meter_use(const struct meter_type *type, const char *argument,
			struct message *problem);

/* Marks every meter as unused. Those that are then used again keep their histories. */
void meters_release(void);
/* Frees the unused meters, except those whose job still hangs. */
void meters_free_unused(void);

/* Reads every used meter. The first reading of a rate takes a quarter of a second. */
void meters_read(void);

/* The number at the top of a graph. Its name, such as 5M, is empty for percentages. */
struct scale {
	double top;
	struct message name;
};

/* Returns the scale for the meter's newest `count` values. */
struct scale meter_scale(const struct meter *meter, size_t count);
