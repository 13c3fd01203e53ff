/* The conversation of --setup: on standard error and input, so that standard output is the file. */
#pragma once

#include "common/util.h"

bool ask_has_terminal(void);
/* One line, in which users' text cannot steer the terminal. */
void ask_tell(const char *format, ...) PRINTF_LIKE(1, 2);

/* These ask until they get an answer. At the end of input the program exits. */
bool ask_yes(bool by_default, const char *question);
unsigned ask_number(unsigned least, unsigned most, const char *question);
/* End a menu that is numbered from 1. False after telling the user that they chose nothing. */
bool ask_which(size_t count, size_t *index);
