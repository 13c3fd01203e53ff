/* glyphd --setup: from a display that is plugged in to a working glyphd.conf. */
#pragma once

#include "config/flags.h"

bool setup_run(const struct flags *flags);
