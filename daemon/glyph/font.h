/* The built-in 5x8 font, for letters that a ROM lacks and for displays that have no ROM. */
#pragma once

#include "common/frame.h"

/* Returns the letter's dots. A letter that the font lacks is drawn as its stand-in, or as '?'. */
struct dots font_draw(letter_t letter);

/* Returns false if the font has neither a drawing of the letter nor the parts to compose it. */
bool font_find(letter_t letter, struct dots *dots);

/* Returns the letter that font_draw() really draws when it is given this letter. */
letter_t font_nearest(letter_t letter);
