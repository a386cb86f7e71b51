/* SPDX-License-Identifier: GPL-2.0-only */
/* A page is an SVG document with a title at the top, a body, and a legend at the bottom. */
#ifndef DRAW_PAGE_H
#define DRAW_PAGE_H

#include <stdio.h>

#include "draw/layout.h"

#define FONT_SIZE	12.0
#define TREE_COLOURS	10	/* The style sheet defines the classes c0 to c9. */

struct box {
	struct point low, high;
};

struct legend_entry {
	const char *sample;	/* This is SVG that draws from x = 0 to 28 along y = 0, or NULL. */
	char *text;
};

/* The page's size depends on its content, so the body is buffered until page_close(). */
struct page {
	FILE *body;
	char *text;
	size_t len;
	struct box bounds;
	char *title;
	struct legend_entry *legend;
	u32 legend_count;
};

int page_open(struct page *page);

/* Writes the page and frees it. */
void page_close(struct page *page, FILE *out);

void page_include(struct page *page, struct box box);

/* Adds an entry to the legend. The page takes ownership of @text. */
void page_add_legend(struct page *page, const char *sample, char *text);

/* Writes @text with XML's special characters escaped, so that a name cannot become markup. */
void svg_text(FILE *out, const char *text);

/* Estimates the width in pixels. It errs on the wide side, as the viewer chooses the font. */
double text_width(const char *text);

static inline struct box box_around(struct point centre, double half_width, double half_height)
{
	return (struct box){ { centre.x - half_width, centre.y - half_height },
			     { centre.x + half_width, centre.y + half_height } };
}

#endif
