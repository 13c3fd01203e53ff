/*
 * The steps of --setup, which setup.c puts in order. The conversation is on standard error and
 * standard input, so that standard output can be the configuration file.
 */
#pragma once

#include "bus/bus.h"
#include "config/boards.h"
#include "config/settings.h"

bool ask_has_terminal(void);
/* One line, in which users' text cannot steer the terminal. */
void ask_tell(const char *format, ...) PRINTF_LIKE(1, 2);

/* These ask until they get an answer. At the end of input the program exits. */
bool ask_yes(bool by_default, const char *question);
unsigned ask_number(unsigned least, unsigned most, const char *question);
/* End a menu that is numbered from 1. False after telling the user that they chose nothing. */
bool ask_which(size_t count, size_t *index);

struct candidate {
	const struct board *board;
	/* A display on USB or a serial port has these three in place of a board. */
	const char *controller;
	enum bus_id bus;
	bool has_size;

	bool inverts_light; /* the backlight's polarity is not the board's usual one */
	bool never_reads;
};

struct trial {
	struct bus_settings location;
	struct candidate candidate;
	struct message size; /* as in the file; empty: the board's */
	bool is_linear;	     /* a 16x1 that is not addressed as two halves */
	bool is_ws0010;	     /* in place of an HD44780 */
	bool is_readable;    /* the module answered reads during the last trial_show() */
};

/* As a glyphd.conf. */
void trial_write(const struct trial *trial, FILE *out);
bool trial_is_valid(const struct trial *trial);
/* False after telling the user what is wrong with it. */
bool trial_settings(const struct trial *trial, struct settings *settings);
/* Show two rows of ASCII, which stay afterwards. False after telling the user why not. */
bool trial_show(struct trial *trial, const char *first, const char *second);

/* False after telling the user that the file stays as it is. */
bool output_ask_to_replace(const char *path);

/* False after telling the user why not, and printing the file to standard output. */
bool output_save(const struct trial *trial, const char *path);

enum port_choice { PORT_NONE, PORT_CHOSEN, PORT_FAILED };

/*
 * If the user named a port, find out or ask which display it has. If they named no device, list the
 * likely ones on USB and ask about each. PORT_FAILED comes after telling the user why.
 */
enum port_choice ports_choose(struct trial *trial);

/* The picture was wrong: offer every display that the port can have. False if none was chosen. */
bool ports_choose_again(struct trial *trial);

/*
 * Fill in the device and the address, where the user has not. True only if the user named or
 * confirmed the result, and it answers; else it has told them why not.
 */
bool scan_locate(struct bus_settings *location);

enum { CANDIDATES_MAX = 16 };

/* Returns their number, the likeliest first; or 0 after telling the user why there is none. */
size_t identify_candidates(const struct trial *trial, struct candidate candidates[CANDIDATES_MAX]);
