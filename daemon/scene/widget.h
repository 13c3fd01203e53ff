/* The things on a screen. */
#pragma once

#include "scene/client.h"
#include "scene/history.h"
#include "scene/icon.h"
#include "scene/limits.h"

struct screen;

enum widget_type {
	WIDGET_STRING,
	WIDGET_TITLE,
	WIDGET_HBAR,
	WIDGET_VBAR,
	WIDGET_PBAR,
	WIDGET_ICON,
	WIDGET_NUM,
	WIDGET_SCROLLER,
	WIDGET_FRAME,
	WIDGET_LABEL, /* from here on, they are not LCDproc's */
	WIDGET_REGION,
	WIDGET_SPARK,
	WIDGET_BIG,
	WIDGET_IMAGE,
	WIDGET_TYPE_COUNT
};

/* Cells from 1, both ends included. */
struct box {
	int left, top, right, bottom;
};

static inline int box_width(const struct box *box)
{
	return box->right - box->left + 1;
}

static inline int box_height(const struct box *box)
{
	return box->bottom - box->top + 1;
}

enum direction { DIRECTION_HORIZONTAL, DIRECTION_VERTICAL, DIRECTION_MARQUEE };
enum alignment { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };
enum overflow { OVERFLOW_WRAP, OVERFLOW_SLIDE };

struct image {
	size_t cell_count;
	struct dots cells[];
};

/* What widget_set says of a widget. It owns its pointers, and any of them may be NULL. */
struct widget_data {
	struct box box; /* a widget with only x and y uses left and top */
	int speed;	/* above 0, frames a step; below 0, steps a frame */
	struct phrase *text;
	struct phrase *end_text; /* a pbar's right label */
	struct image *image;
	union {
		int bar_dots;
		struct {
			int width, promille;
		} pbar;
		int digit;
		enum direction scroller_direction;
		struct {
			int width, height;
			enum direction direction;
		} frame;
		enum alignment label_alignment;
		enum overflow region_overflow;
		struct {
			double low, high; /* NaN: follow the values */
		} spark;
	};
};

TAILQ_HEAD(widget_list, widget);

struct widget {
	struct index_entry entry;
	TAILQ_ENTRY(widget) link;
	struct screen *screen;
	struct widget *frame; /* that it is in, or NULL */
	struct widget_list children;

	enum widget_type type;
	struct widget_data data;
	bool is_set;
	bool opaque;		 /* it blanks its box first */
	int64_t started_us;	 /* its text scrolls from here */
	int64_t expires_us;	 /* or NEVER */
	struct history *history; /* of a region, once it has a line */
	struct series *series;	 /* of a spark, likewise */
	char id[];
};

/* The screen has no widget with this id yet, and owns the result. frame may be NULL. */
enum refusal widget_create(struct screen *screen, struct widget *frame, const char *id,
			   enum widget_type type, struct widget **created);
void widget_destroy(struct widget *widget);
void widget_destroy_all(struct widget_list *list);

struct widget *widget_find(const struct screen *screen, const char *id);

/* Takes over what data owns. Scrolling starts again only if the text is new. */
void widget_set(struct widget *widget, const struct widget_data *data);
void widget_data_release(struct widget_data *data);
/* account_credit() for all that it owns. */
void widget_data_credit(const struct widget_data *data, struct account *account);

/* Make it an empty widget of another type. */
void widget_reset(struct widget *widget, enum widget_type type);

/* The cells that it may draw in, for a widget outside any frame. */
struct box widget_extent(enum widget_type type, const struct widget_data *data);
