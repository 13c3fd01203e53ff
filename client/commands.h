/* The table of commands, and their handlers. A handler that returns has succeeded. */
#pragma once

#include "request.h"

struct command {
	const char *name, *operands, *summary;
	const char *details, *examples;
	unsigned options; /* beside the common ones */
	size_t fewest_operands, most_operands;
	void (*run)(const struct request *request);
};

/* Fails if there is none. */
const struct command *command_named(const char *name);

/* With NULL, the list of commands. */
void command_print_help(const struct command *command);

void run_show(const struct request *request);
void run_alert(const struct request *request);
void run_big(const struct request *request);
void run_tail(const struct request *request);
void run_bar(const struct request *request);
void run_spark(const struct request *request);
void run_glyph(const struct request *request);
void run_image(const struct request *request);
void run_ls(const struct request *request);
void run_rm(const struct request *request);
void run_backlight(const struct request *request);
void run_power(const struct request *request);
void run_key(const struct request *request);
void run_wait_key(const struct request *request);
void run_choose(const struct request *request);
void run_snapshot(const struct request *request);
void run_view(const struct request *request);
void run_status(const struct request *request);
void run_raw(const struct request *request);
