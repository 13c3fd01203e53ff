/* Our own 5x8 font. */
#pragma once

#include "base/frame.h"

/* The dots of any letter: its own, else those of its stand-in, else those of '?'. */
struct dots font_draw(letter_t letter);
