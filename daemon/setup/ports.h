/* Displays on USB or a serial port. Finding them sends nothing. */
#pragma once

#include "setup/trial.h"

enum port_choice { PORT_NONE, PORT_CHOSEN, PORT_FAILED };

/*
 * If the user named a port, find out or ask which display it has. If they named no device, list the
 * likely ones on USB and ask about each. PORT_FAILED comes after telling the user why.
 */
enum port_choice ports_choose(struct trial *trial);

/* The picture was wrong: offer every display that the port can have. False if none was chosen. */
bool ports_choose_again(struct trial *trial);
