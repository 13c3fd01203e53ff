/* Choosing among the modules whose controller has an I2C interface of its own. */
#pragma once

#include "bus/ops.h"
#include "config/boards.h"

/*
 * Ask which module is at the address of an open bus; with no terminal, go by what tests show, and
 * by the size. The board is NULL if it is a backpack after all. False after telling the user why
 * none was chosen.
 */
bool modules_choose(struct bus *bus, const char *size, const struct board **board);
