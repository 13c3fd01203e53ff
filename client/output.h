/* Users' text on standard output, where it must not steer a terminal or break a format. */
#pragma once

#include "client/cli.h"

struct safe_text {
	char text[MESSAGE_SIZE + 1];
};

struct safe_text output_safe(const char *word);
/* Padded to the width, and followed by a blank. */
void output_column(const char *word, int width);
void output_json_string(const char *word, FILE *out);
