/* SPDX-License-Identifier: GPL-2.0-only */
/* The least sets of links that split a component: faults that no scheme can survive. */
#ifndef VERIFY_SMALL_CUTS_H
#define VERIFY_SMALL_CUTS_H

#include "graph/graph.h"

#define MAX_CUT_LINKS	8
#define CUTS_LISTED	100

/* The minimal cuts of one size. */
struct cut_class {
	u64 count;
	u32 links[CUTS_LISTED][MAX_CUT_LINKS];	/* of the first few */
};

struct small_cuts {
	u32 sizes;				/* all cuts of 1 to so many links are counted */
	struct cut_class of_size[MAX_CUT_LINKS];	/* bridges first */
};

/*
 * Goes up to cuts of @most links, or as far as takes a second or two: those of
 * s links cost C(links, s - 1) look-ups. free() the result.
 */
struct small_cuts *find_small_cuts(const struct graph *graph, u32 most);

#endif
