/*
 * The steps of --setup, which setup.c puts in order. The conversation is on standard error and
 * standard input, so that standard output can be the configuration file.
 */
#pragma once

#include "bus/bus.h"
#include "config/boards.h"
#include "config/settings.h"

bool ask_has_terminal(void);
/* Prints one line, in which users' text cannot steer the terminal. */
void ask_tell(const char *format, ...) PRINTF_LIKE(1, 2);

/* These ask until they get an answer. At the end of input the program exits. */
bool ask_yes(bool by_default, const char *question);
unsigned ask_number(unsigned least, unsigned most, const char *question);
/* Asks for an entry of a menu that is numbered from 1. Returns false if none is chosen. */
bool ask_which(size_t count, size_t *index);

/* A candidate is a guess at what the display is. */
struct candidate {
	const struct board *board;
	/* A display on USB or a serial port has these three in place of a board. */
	const char *controller;
	enum bus_id bus;
	bool has_size;

	bool inverts_light; /* the backlight's polarity is not the board's usual one */
	bool never_reads;
};

void candidate_invert_light(struct candidate *candidate);

/* A trial is a configuration that is being tried. */
struct trial {
	struct bus_settings location;
	struct candidate candidate;
	struct message size;  /* such as 16x2; empty for the board's own size */
	bool size_is_in_dots; /* such as 72x40 */
	bool is_linear;	      /* a 16x1 that is not addressed as two halves */
	bool is_ws0010;	      /* in place of an HD44780 */
	bool is_readable;     /* the module answered reads during the last trial_show() */
};

/* Writes the trial as a glyphd.conf. */
void trial_write(const struct trial *trial, FILE *out);
bool trial_is_valid(const struct trial *trial);
/* Parses the trial into settings. Returns false after telling the user what is wrong with it. */
bool trial_settings(const struct trial *trial, struct settings *settings);
/* Shows two rows of ASCII, which stay afterwards. Returns false after telling the user why not. */
bool trial_show(struct trial *trial, const char *first, const char *second);
/* Works like trial_show(), but shows the test pattern. */
bool trial_show_pattern(struct trial *trial);

/* Asks before an existing file is replaced. Returns false after saying that the file stays. */
bool output_ask_to_replace(const char *path);

/* Saves the file. On failure it says why, prints the file to standard output and returns false. */
bool output_save(const struct trial *trial, const char *path);

enum port_choice { PORT_NONE, PORT_CHOSEN, PORT_FAILED };

/*
 * If the user named a port, finds out or asks which display it has. If they named no device, lists
 * the likely displays on USB and asks about each. Nothing is sent to any port. PORT_FAILED is
 * returned after telling the user why.
 */
enum port_choice ports_choose(struct trial *trial);

/* Offers every display that the port can have. Returns false if none is chosen. */
bool ports_choose_again(struct trial *trial);

/*
 * Fills in the I2C device and address that the user has not given, and writes no data to any chip.
 * Returns true only if the user named or confirmed a chip that answers, and otherwise says why not.
 */
bool scan_locate(struct bus_settings *location);

enum { CANDIDATES_MAX = 16 };

/*
 * Lists what may be at the confirmed address, the likeliest first. Returns the number of
 * candidates, or 0 after telling the user why there is none.
 */
size_t identify_candidates(const struct trial *trial, struct candidate candidates[CANDIDATES_MAX]);
