// SPDX-License-Identifier: GPL-2.0-only
/* A link is curved if a straight line would hide another link or pass through a node. */
#include "base/memory.h"
#include "draw/scene.h"

#define PARALLEL_GAP	14.0
#define PARALLEL_SPAN	56.0
#define CLEARANCE	13.0
#define ROUTE_CLEARANCE	24.0
#define DEFLECT_STEP	8.0	/* Successive tries differ by this many pixels. */
#define DEFLECT_STEPS	6	/* This many are tried on each side. */
#define MAX_DEFLECTION	0.15	/* A deflection is at most this fraction of the link's length. */

/* Fans out the links between each pair of nodes. */
static void bend_parallel_links(struct scene *scene)
{
	const struct graph *graph = scene->graph;
	u32 *total = xcalloc(graph->node_count, sizeof(*total));
	u32 *done = xcalloc(graph->node_count, sizeof(*done));

	for (u32 node = 0; node < graph->node_count; node++) {
		const struct arc *first = &graph->arcs[graph->first[node]], *arc;
		const struct arc *last = first + graph_degree(graph, node);

		for (arc = first; arc < last; arc++) {
			total[arc->to] = 0;
			done[arc->to] = 0;
		}
		for (arc = first; arc < last; arc++)
			total[arc->to]++;
		for (arc = first; arc < last; arc++)
			scene->links[arc->link].bend =
				(done[arc->to]++ - (total[arc->to] - 1) / 2.0) *
				fmin(PARALLEL_GAP, PARALLEL_SPAN / total[arc->to]) *
				(graph->links[arc->link].end[0] == node ? 1 : -1);
	}
	free(total);
	free(done);
}

/*
 * A chord is the straight line between a link's ends. It runs from the lower-numbered node to the
 * higher, so that parallel links are deflected to the same side.
 */
struct chord {
	u32 end[2];
	struct point from, way;
	double length;
	double clearance;
};

/* Returns a penalty for the nodes that would be too close to the link if it had @bend. */
static double clash_cost(const struct scene *scene, const struct chord *chord, double bend)
{
	double depth = 0;

	for (u32 node = 0; node < scene->graph->node_count; node++) {
		double x = scene->nodes[node].at.x - chord->from.x;
		double y = scene->nodes[node].at.y - chord->from.y;
		double share = (x * chord->way.x + y * chord->way.y) / chord->length;
		double aside = y * chord->way.x - x * chord->way.y - 4 * share * (1 - share) * bend;

		if (fabs(aside) < chord->clearance && share > 0 && share < 1 &&
		    node != chord->end[0] && node != chord->end[1])
			depth += pow(chord->clearance - fabs(aside), 2);
	}
	return depth;
}

static double best_deflection(const struct scene *scene, const struct chord *chord)
{
	double best = 0, least = clash_cost(scene, chord, 0);

	for (int step = 1; step <= DEFLECT_STEPS; step++) {
		double size = step * DEFLECT_STEP;

		if (size > MAX_DEFLECTION * chord->length)
			break;
		for (int side = -1; least > size && side <= 1; side += 2) {
			double cost = size + clash_cost(scene, chord, side * size);

			if (cost < least) {
				least = cost;
				best = side * size;
			}
		}
	}
	return best;
}

static void deflect(struct scene *scene, u32 link)
{
	const u32 *end = scene->graph->links[link].end;
	bool back = end[0] > end[1];
	bool route = walk_uses(scene->subject->first, link) ||
		     walk_uses(scene->subject->settled, link);
	struct point from = scene->nodes[end[back]].at, to = scene->nodes[end[!back]].at;
	double length = fmax(point_distance(from, to), 1);
	struct chord chord = {
		.end = { end[0], end[1] },
		.from = from,
		.way = { (to.x - from.x) / length, (to.y - from.y) / length },
		.length = length,
		.clearance = route && !scene->links[link].bend ? ROUTE_CLEARANCE : CLEARANCE,
	};

	scene->links[link].bend += (back ? -1 : 1) * best_deflection(scene, &chord);
}

void bend_links(struct scene *scene)
{
	bend_parallel_links(scene);
	for (u32 link = 0; scene->detailed && link < scene->graph->link_count; link++)
		deflect(scene, link);
}
