/* Large digits on a pixel display, drawn with a round pen at whatever size there is room for. */
#pragma once

#include "render/dots.h"

/* Centred in the box. Nothing is drawn if they would be no larger than plain text. */
void strokes_draw(const struct canvas *canvas, struct box box, const letter_t *letters,
		  size_t count);
