/* SPDX-License-Identifier: GPL-2.0-only */
/* An SVG page: what is painted on it, a title above and a legend below. */
#ifndef DRAW_PAGE_H
#define DRAW_PAGE_H

#include <stdio.h>

#include "draw/layout.h"

#define FONT_SIZE	12.0
#define TREE_COLOURS	10	/* the classes c0 to c9 */

struct box {
	struct point low, high;
};

struct legend_entry {
	const char *sample;	/* SVG, from x = 0 to 28 along y = 0; or NULL */
	char *text;
};

/* The page is as large as its content, so the body is kept until that is known. */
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

/* The page takes @text over. */
void page_explain(struct page *page, const char *sample, char *text);

/* With & and < escaped, so that a name stays text. */
void svg_text(FILE *out, const char *text);

/* A generous guess, as the viewer picks the font. */
double text_width(const char *text);

static inline struct box box_around(struct point centre, double half_width, double half_height)
{
	return (struct box){ { centre.x - half_width, centre.y - half_height },
			     { centre.x + half_width, centre.y + half_height } };
}

#endif
