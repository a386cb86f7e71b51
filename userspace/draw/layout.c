// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "draw/layout.h"

#define NODE_ROOM	100.0	/* On average, a node gets a square with sides this long. */
#define MIN_SIDE	440.0
#define MAX_SIDE	2400.0
#define MIN_GAP		40.0	/* Nodes are pushed at least this far apart. */
#define SPREAD_ROUNDS	200
/* A map is crowded if more nodes than this, and over a quarter of all, lack that gap. */
#define CROWDED_NODES	20
/* On a crowded map, an empty band shrinks to this fraction of the side. */
#define MAX_EMPTY_BAND	0.04
#define EVENNESS	0.35
#define GOLDEN_ANGLE	2.399963

bool layout_can_map(const struct graph *graph)
{
	const struct node *first = NULL;
	bool apart = false;
	u32 placed = 0;

	for (const struct node *node = graph->nodes; node < graph->nodes + graph->node_count;
	     node++) {
		if (!node->placed)
			continue;
		placed++;
		first = first ?: node;
		apart |= node->x != first->x || node->y != first->y;
	}
	return apart && 2 * placed >= graph->node_count;
}

/* Scales the points to an area that grows with their number, keeping the aspect ratio. */
static void fit(struct point *points, u32 count)
{
	struct point low = points[0], high = points[0];
	double side = fmax(MIN_SIDE, NODE_ROOM * sqrt(count)), width, height, scale;

	for (u32 i = 1; i < count; i++) {
		low = (struct point){ fmin(low.x, points[i].x), fmin(low.y, points[i].y) };
		high = (struct point){ fmax(high.x, points[i].x), fmax(high.y, points[i].y) };
	}
	width = fmax(high.x - low.x, 1e-12);
	height = fmax(high.y - low.y, 1e-12);
	scale = fmin(side / sqrt(width * height),
		     fmin(1.6 * side, MAX_SIDE) / fmax(width, height));
	for (u32 i = 0; i < count; i++)
		points[i] = (struct point){ (points[i].x - low.x) * scale,
					    (points[i].y - low.y) * scale };
}

/*
 * Pushes apart nodes that would hide each other, such as the routers of one city. Returns true if
 * any node moved.
 */
static bool spread(struct point *points, u32 count, double gap)
{
	bool moved = false;

	for (u32 i = 0; i < count; i++) {
		for (u32 j = 0; j < i; j++) {
			struct point a = points[i], b = points[j];
			double distance = point_distance(a, b);

			if (distance > gap - 1)
				continue;
			if (distance < 1) {
				a = (struct point){ b.x + cos(i * GOLDEN_ANGLE),
						    b.y + sin(i * GOLDEN_ANGLE) };
				distance = 1;
			}
			points[i] = point_between(a, b, (distance - gap) / distance / 4);
			points[j] = point_between(b, a, (distance - gap) / distance / 4);
			moved = true;
		}
	}
	return moved;
}

static bool is_crowded(const struct point *points, u32 count)
{
	u32 crowded = 0;

	for (u32 i = 0; count <= DETAILED_NODES && i < count; i++) {
		u32 j = 0;

		while (j < i && point_distance(points[i], points[j]) > MIN_GAP)
			j++;
		crowded += j < i;
	}
	return crowded > max_t(u32, CROWDED_NODES, count / 4);
}

static int by_value(const void *left, const void *right)
{
	double a = **(double *const *)left, b = **(double *const *)right;

	return (a > b) - (a < b);
}

/*
 * Shrinks empty bands, such as oceans, and widens dense ones along one axis. The nodes keep their
 * order on that axis.
 */
static void even_out(struct point *points, u32 count, bool horizontal)
{
	double **values = xcalloc(count, sizeof(*values)), span, before, at = 0;

	for (u32 i = 0; i < count; i++)
		values[i] = horizontal ? &points[i].x : &points[i].y;
	qsort(values, count, sizeof(*values), by_value);
	before = *values[0];
	span = *values[count - 1] - before;
	for (u32 i = 0; i < count; i++) {
		if (*values[i] > before)
			at += fmin(*values[i] - before, MAX_EMPTY_BAND * span) +
			      EVENNESS * span / count;
		before = *values[i];
		*values[i] = at;
	}
	free(values);
}

struct point *layout_nodes(const struct graph *graph, bool map, bool *distorted)
{
	struct point *points = xcalloc(graph->node_count, sizeof(*points));
	u32 count = graph->node_count;

	if (map)
		layout_map(graph, points);
	else
		layout_by_hops(graph, points);
	fit(points, count);
	*distorted = map && is_crowded(points, count);
	if (*distorted) {
		even_out(points, count, true);
		even_out(points, count, false);
		fit(points, count);
	}
	for (int round = 0; count <= DETAILED_NODES && round < SPREAD_ROUNDS; round++)
		if (!spread(points, count, MIN_GAP))
			break;
	return points;
}
