/* Our own 5x8 font. */
#pragma once

#include "common/frame.h"

/* The dots of any letter: its own, else those of its stand-in, else those of '?'. */
struct dots font_draw(letter_t letter);

/* False if the font has neither a drawing of the letter nor the parts to compose it. */
bool font_find(letter_t letter, struct dots *dots);

/* The letter that font_draw() draws for this one. */
letter_t font_nearest(letter_t letter);
