/* What may be at an address that the user has confirmed. */
#pragma once

#include "setup/trial.h"

enum { CANDIDATES_MAX = 16 };

/* Returns their number, the likeliest first; or 0 after telling the user why there is none. */
size_t identify_candidates(const struct trial *trial, struct candidate candidates[CANDIDATES_MAX]);
