/*
 * Fits large text, a page or a `big` into its box. That is worked out anew for each frame, so the
 * scene keeps only the lines.
 *
 * Fitting tries plans from the largest fonts down, and takes the first whose rows fit. Each line
 * takes the largest size, up to the plan's, at which it fits the width. A line that is still too
 * wide is wrapped at its words if there is room, and otherwise slides. If even the smallest plan is
 * too tall, the rows scroll.
 */
#pragma once

#include "scene/page_rows.h"
#include "scene/scroll.h"

/* Returns whether page_fit() lays the widget out. Otherwise it is drawn as plain text or digits. */
bool page_applies(const struct widget *widget);
void page_fit(struct fitted_page *page, const struct widget *widget);

void page_move_row(struct page_row *row, int distance);

/* These two describe how a row slides, and how the rows scroll. */
struct scroll page_slide(const struct fitted_page *page, const struct widget *widget,
			 const struct page_row *row);
struct scroll page_scroll(const struct fitted_page *page, const struct widget *widget);
