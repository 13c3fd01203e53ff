#pragma once

#include "client/server.h"

/* Send a command for each operand. Like rm(1), it goes on after a refusal. explain may be NULL. */
void operands_send(const struct args *args, const char *command, const char *suffix,
		   void (*open_server)(struct server *server),
		   void (*explain)(struct server *server, const char *operand));

/* Send a command about the display, with the only operand, which must be from 0 to 100. */
void operands_send_percent(const struct args *args, const char *command);
