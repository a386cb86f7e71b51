/* SPDX-License-Identifier: GPL-2.0-only */
/* The layout decides where each node goes on the page. */
#ifndef DRAW_LAYOUT_H
#define DRAW_LAYOUT_H

#include <math.h>

#include "graph/graph.h"

/* Larger networks skip the steps that compare every pair of nodes. */
#define DETAILED_NODES 1500

/* Coordinates are in pixels, and y grows downward. */
struct point {
	double x, y;
};

static inline double point_distance(struct point a, struct point b)
{
	return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Returns the point that is the fraction @share of the way from @a to @b. */
static inline struct point point_between(struct point a, struct point b, double share)
{
	return (struct point){ a.x + share * (b.x - a.x), a.y + share * (b.y - a.y) };
}

/* Returns true if enough nodes have coordinates for the picture to be a map. */
bool layout_can_map(const struct graph *graph);

/*
 * Returns an array with a point for each node, which the caller frees. The result is the same on
 * every run. *@distorted is set if a crowded map had to be drawn out of scale.
 */
struct point *layout_nodes(const struct graph *graph, bool map, bool *distorted);

/* layout_nodes() starts from one of these two layouts, and scales the result to the page. */
void layout_map(const struct graph *graph, struct point *points);
void layout_by_hops(const struct graph *graph, struct point *points);

#endif
