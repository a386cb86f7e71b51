// SPDX-License-Identifier: GPL-2.0-only
/*
 * This layout makes distances on the page proportional to hop counts. It minimises the layout's
 * stress by stochastic gradient descent (Zheng, Pawar and Goodman, 2018).
 */
#include "base/memory.h"
#include "base/random.h"
#include "draw/layout.h"

#define ROUNDS		40
#define PIVOTS		60	/* A large network uses only the distances to this many nodes. */
#define LAST_STEP	0.05
/* A descent can stop in a local minimum, so a small network takes the best of several. */
#define TRIES		8
#define TRIED_TERMS	200000

/* A term of the stress function asks for two nodes to be @hops apart. */
struct term {
	u32 node;
	u32 other;
	/* Between components it is 0, until gather_terms() picks a value. */
	float hops;
	bool mutual;		/* If this is false, only @node moves. */
};

struct stress {
	const struct graph *graph;
	struct random random;
	struct term *terms;
	size_t count;
	float longest;
};

/* Sets @hops[node] to the hop count from @source plus one, or to 0 if there is no path. */
static void count_hops(const struct graph *graph, u32 source, u32 *hops, u32 *queue)
{
	u32 count = 1;

	memset(hops, 0, graph->node_count * sizeof(*hops));
	hops[source] = 1;
	queue[0] = source;
	for (u32 next = 0; next < count; next++) {
		for (u32 arc = graph->first[queue[next]]; arc < graph->first[queue[next] + 1];
		     arc++) {
			u32 to = graph->arcs[arc].to;

			if (!hops[to]) {
				hops[to] = hops[queue[next]] + 1;
				queue[count++] = to;
			}
		}
	}
}

static void gather_terms(struct stress *stress)
{
	const struct graph *graph = stress->graph;
	u32 nodes = graph->node_count, *hops = xcalloc(nodes, 2 * sizeof(*hops));
	bool all = nodes <= DETAILED_NODES;

	for (u32 i = 0; i < (all ? nodes : PIVOTS); i++) {
		u32 pivot = all ? i : random_below(&stress->random, nodes);

		count_hops(graph, pivot, hops, hops + nodes);
		for (u32 node = 0; node < (all ? pivot : nodes); node++) {
			float apart = hops[node] ? (float)hops[node] - 1 : 0;

			stress->longest = fmaxf(stress->longest, apart);
			if (node != pivot)
				*array_push(stress->terms, stress->count) =
					(struct term){ node, pivot, apart, all };
		}
	}
	for (u32 link = 0; !all && link < graph->link_count; link++)
		*array_push(stress->terms, stress->count) =
			(struct term){ graph->links[link].end[0], graph->links[link].end[1], 1,
				       true };
	for (size_t i = 0; i < stress->count; i++)
		stress->terms[i].hops = stress->terms[i].hops ?: 0.6f * stress->longest + 1;
	free(hops);
}

static void shuffle(struct stress *stress)
{
	for (size_t left = stress->count; left > 1; left--) {
		size_t pick = random_below(&stress->random, left);
		struct term last = stress->terms[left - 1];

		stress->terms[left - 1] = stress->terms[pick];
		stress->terms[pick] = last;
	}
}

/* Runs one descent from random positions, and returns the stress seen in its last round. */
static double descend(struct stress *stress, struct point *points)
{
	double first_step = pow(stress->longest + 1, 2), left = 0;

	for (u32 node = 0; node < stress->graph->node_count; node++) {
		points[node].x = (double)random_below(&stress->random, 1U << 20) / (1U << 20);
		points[node].y = (double)random_below(&stress->random, 1U << 20) / (1U << 20);
	}
	for (int round = 0; round < ROUNDS; round++) {
		double step = first_step * pow(LAST_STEP / first_step, round / (ROUNDS - 1.0));

		shuffle(stress);
		left = 0;
		for (const struct term *term = stress->terms; term < stress->terms + stress->count;
		     term++) {
			struct point a = points[term->node], b = points[term->other];
			double distance = fmax(point_distance(a, b), 1e-9), hops = term->hops;
			double share =
				fmin(step / (hops * hops), 1) * (distance - hops) / distance / 2;

			left += pow(distance / hops - 1, 2);
			points[term->node] = point_between(a, b, share);
			if (term->mutual)
				points[term->other] = point_between(b, a, share);
		}
	}
	return left;
}

/* Rotates the layout so that its longest axis is horizontal. */
static void rotate_to_landscape(struct point *points, u32 count)
{
	struct point mean = {};
	double xx = 0, xy = 0, yy = 0, angle;

	for (u32 i = 0; i < count; i++)
		mean = point_between(mean, points[i], 1.0 / (i + 1));
	for (u32 i = 0; i < count; i++) {
		xx += (points[i].x - mean.x) * (points[i].x - mean.x);
		xy += (points[i].x - mean.x) * (points[i].y - mean.y);
		yy += (points[i].y - mean.y) * (points[i].y - mean.y);
	}
	angle = atan2(2 * xy, xx - yy) / 2;
	for (u32 i = 0; i < count; i++)
		points[i] = (struct point){ points[i].x * cos(angle) + points[i].y * sin(angle),
					    points[i].y * cos(angle) - points[i].x * sin(angle) };
}

void layout_by_hops(const struct graph *graph, struct point *points)
{
	struct point *trial = xcalloc(graph->node_count, sizeof(*trial));
	struct stress stress = { .graph = graph };
	double least = INFINITY;

	gather_terms(&stress);
	for (int try = 0; stress.count && try < (stress.count <= TRIED_TERMS ? TRIES : 1); try++) {
		double left = descend(&stress, trial);

		if (left < least) {
			least = left;
			memcpy(points, trial, graph->node_count * sizeof(*points));
		}
	}
	rotate_to_landscape(points, graph->node_count);
	free(stress.terms);
	free(trial);
}
