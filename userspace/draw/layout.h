/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the nodes go on the page. */
#ifndef DRAW_LAYOUT_H
#define DRAW_LAYOUT_H

#include <math.h>

#include "graph/graph.h"

/* Up to here every pair of nodes is looked at; a larger network is only sketched. */
#define DETAILED_NODES 1500

/* In pixels, with y downward. */
struct point {
	double x, y;
};

static inline double point_distance(struct point a, struct point b)
{
	return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* @share of the way from @a to @b. */
static inline struct point point_between(struct point a, struct point b, double share)
{
	return (struct point){ a.x + share * (b.x - a.x), a.y + share * (b.y - a.y) };
}

/* Whether enough nodes have coordinates for the picture to be a map. */
bool layout_can_map(const struct graph *graph);

/*
 * Returns a point for each node, the same on every run; free() them. A map that
 * would be too crowded to read is @distorted.
 */
struct point *layout_nodes(const struct graph *graph, bool map, bool *distorted);

/* Its two ways to start, at any scale. */
void layout_map(const struct graph *graph, struct point *points);
void layout_by_hops(const struct graph *graph, struct point *points);

#endif
