/* Completing and checking the hardware settings. */
#pragma once

#include "config/draft.h"

/* Fill in what follows from the board, the bus and the controller, and report what cannot work. */
void module_complete(struct draft *draft);
