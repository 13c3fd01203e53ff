/* Completing the settings that are not about hardware. */
#pragma once

#include "config/draft.h"

/* Let the flags overrule the file, and fill in the default listeners and paths. */
void server_complete(struct draft *draft, const struct flags *flags);
