// SPDX-License-Identifier: GPL-2.0-only
/* Links curve where a straight line would hide another link, or seem to visit a node. */
#include "base/memory.h"
#include "draw/scene.h"

#define PARALLEL_GAP	14.0
#define PARALLEL_SPAN	56.0
#define CLEARANCE	13.0
#define SWERVE		8.0	/* from one try to the next */
#define SWERVES		6	/* to each side */
#define STEEPEST	0.15	/* a swerve's share of the link's length */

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

/* How deep other nodes reach into the room that @link needs, if it had @bend. */
static double intrusion(const struct scene *scene, const struct link *link, double bend)
{
	struct point a = scene->nodes[link->end[0]].at, b = scene->nodes[link->end[1]].at;
	double length = fmax(point_distance(a, b), 1), depth = 0;
	struct point way = { (b.x - a.x) / length, (b.y - a.y) / length };

	for (u32 node = 0; node < scene->graph->node_count; node++) {
		struct point at = { scene->nodes[node].at.x - a.x, scene->nodes[node].at.y - a.y };
		double share = (at.x * way.x + at.y * way.y) / length;
		double miss = fabs(at.y * way.x - at.x * way.y - 4 * share * (1 - share) * bend);

		if (miss < CLEARANCE && share > 0 && share < 1 && node != link->end[0] &&
		    node != link->end[1])
			depth += (CLEARANCE - miss) * (CLEARANCE - miss);
	}
	return depth;
}

static double swerve(const struct scene *scene, const struct link *link)
{
	double length = point_distance(scene->nodes[link->end[0]].at, scene->nodes[link->end[1]].at);
	double best = 0, least = intrusion(scene, link, 0);

	for (int step = 1; step <= SWERVES && step * SWERVE <= STEEPEST * length; step++) {
		for (int side = -1; least > step * SWERVE && side <= 1; side += 2) {
			double cost = step * SWERVE + intrusion(scene, link, side * step * SWERVE);

			if (cost < least) {
				least = cost;
				best = side * step * SWERVE;
			}
		}
	}
	return best;
}

void bend_links(struct scene *scene)
{
	const struct graph *graph = scene->graph;

	bend_parallel_links(scene);
	/* Parallel links must swerve alike, so each is taken from its lower node. */
	for (u32 i = 0; scene->detailed && i < graph->link_count; i++) {
		const u32 *end = graph->links[i].end;
		bool back = end[0] > end[1];

		scene->links[i].bend += (back ? -1 : 1) *
					swerve(scene, &(struct link){ .end = { end[back], end[!back] } });
	}
}
