#pragma once

#include "config/draft.h"

/*
 * Warn of users, groups, paths and addresses that would keep the daemon from starting here. They
 * are not errors, because the file may be meant for another machine.
 */
void machine_check(struct draft *draft);
