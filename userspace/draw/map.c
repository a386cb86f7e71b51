// SPDX-License-Identifier: GPL-2.0-only
/* A map puts nodes at their coordinates. A node that has none goes among its neighbours. */
#include "base/memory.h"
#include "draw/layout.h"

#define AVERAGING_ROUNDS 30

static double east_of(double longitude, double edge)
{
	return fmod(longitude - edge + 720, 360);
}

/*
 * Returns the longitude of the map's left edge. It is chosen to make the map narrowest, so that a
 * network across the Pacific is not cut in two.
 */
static double western_edge(const struct graph *graph, const u32 *placed, u32 count)
{
	double best = -180, least = INFINITY;

	for (int edge = -180; edge < 180; edge += 10) {
		double west = 360, east = 0;

		for (u32 i = 0; i < count; i++) {
			west = fmin(west, east_of(graph->nodes[placed[i]].x, edge));
			east = fmax(east, east_of(graph->nodes[placed[i]].x, edge));
		}
		/* Keep the edge at 180 degrees unless another makes the map 20% narrower. */
		if (east - west < least) {
			least = (edge == -180 ? 0.8 : 1) * (east - west);
			best = edge;
		}
	}
	return best;
}

/* This is an equirectangular projection, in which shapes are true at the mean latitude. */
static void project(const struct graph *graph, struct point *points, const u32 *placed, u32 count)
{
	double edge = graph->geographic ? western_edge(graph, placed, count) : 0, latitude = 0;

	for (u32 i = 0; i < count; i++)
		latitude += graph->nodes[placed[i]].y / count;
	for (u32 i = 0; i < count; i++) {
		const struct node *node = &graph->nodes[placed[i]];

		points[placed[i]].y = -node->y;
		points[placed[i]].x = graph->geographic ?
			east_of(node->x, edge) * fmax(cos(latitude * M_PI / 180), 0.1) : node->x;
	}
}

static struct point among_neighbours(const struct graph *graph, const struct point *points,
				     u32 node)
{
	struct point mean = points[node];

	for (u32 port = 0; port < graph_degree(graph, node); port++)
		mean = point_between(mean, points[graph->arcs[graph->first[node] + port].to],
				     1.0 / (port + 1));
	return mean;
}

/*
 * Continues a breadth-first search from @order[@next], and returns the new length of @order. Each
 * node that it finds starts at the position of its parent in the search.
 */
static u32 extend_search(const struct graph *graph, struct point *points, bool *seen, u32 *order,
			 u32 next, u32 count)
{
	for (; next < count; next++) {
		for (u32 arc = graph->first[order[next]]; arc < graph->first[order[next] + 1];
		     arc++) {
			u32 to = graph->arcs[arc].to;

			if (!seen[to]) {
				seen[to] = true;
				points[to] = points[order[next]];
				order[count++] = to;
			}
		}
	}
	return count;
}

void layout_map(const struct graph *graph, struct point *points)
{
	u32 *order = xcalloc(graph->node_count, sizeof(*order));
	bool *seen = xcalloc(graph->node_count, sizeof(*seen));
	struct point corner = { INFINITY, -INFINITY };
	u32 placed = 0, reached;

	for (u32 node = 0; node < graph->node_count; node++) {
		seen[node] = graph->nodes[node].placed;
		if (seen[node])
			order[placed++] = node;
	}
	project(graph, points, order, placed);
	reached = extend_search(graph, points, seen, order, 0, placed);
	for (int round = 0; round < AVERAGING_ROUNDS; round++)
		for (u32 i = placed; i < reached; i++)
			points[order[i]] = among_neighbours(graph, points, order[i]);
	/* Nodes with no path to a node that has coordinates go to the lower left corner. */
	for (u32 i = 0; i < placed; i++)
		corner = (struct point){ fmin(corner.x, points[order[i]].x),
					 fmax(corner.y, points[order[i]].y) };
	for (u32 node = 0; node < graph->node_count; node++)
		if (!seen[node])
			points[node] = corner;
	free(order);
	free(seen);
}
