/* From a frame to what each controller should show, and from that to the glass. */
#pragma once

#include "glyph/glyph.h"
#include "panel/planner.h"

struct painter {
	const struct display_settings *display;
	const struct layout *layout;
	struct glyph_target target;
	struct coded_frame coded;
	struct picture pictures[CONTROLLERS_MAX];
};

/* Borrows display and layout. */
void painter_init(struct painter *painter, const struct display_settings *display,
		  const struct layout *layout);
void painter_paint(struct painter *painter, struct frame *frame);

/* How the frame that was last painted looks. The virtual module is read; others are trusted. */
void painter_describe(const struct painter *painter, const struct frame *frame,
		      const struct bus *bus, struct glass *glass);
