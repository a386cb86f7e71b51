// SPDX-License-Identifier: GPL-2.0-only
/* Each node's name is placed where it covers the least. A name with no room is left out. */
#include "base/memory.h"
#include "draw/scene.h"

#define DIRECTIONS	16
#define RINGS		3	/* Positions are tried at this many distances from the node. */
#define RING_STEP	7.0
/* A name that is this far from its node, and near another node, gets a leader line. */
#define LEADER_FROM	17.0
#define PADDING		3.0
#define CURVE_PIECES	4
#define SHOWN_BYTES	40	/* A longer name is cut to this length. */
#define MAX_LARGE_NAMES	300	/* A network above DETAILED_NODES shows at most this many names. */

/* These penalties add up to the cost of a position. */
#define COVERS_MARK	1000.0
#define COVERS_ROUTE	12.0
#define COVERS_LINK	3.0
#define NEARER_OTHER	8.0
#define FURTHER_OUT	7.0

struct place {
	struct box box;
	double cost;
	/* This is -1 if the text ends at the node, 1 if it begins there, and 0 if it is centred. */
	int align;
};

static bool overlap(const struct box *a, const struct box *b)
{
	return a->low.x < b->high.x && b->low.x < a->high.x && a->low.y < b->high.y &&
	       b->low.y < a->high.y;
}

static struct point nearest_in(const struct box *box, struct point at)
{
	return (struct point){ fmin(fmax(at.x, box->low.x), box->high.x),
			       fmin(fmax(at.y, box->low.y), box->high.y) };
}

static double distance_to(const struct box *box, struct point at)
{
	return point_distance(at, nearest_in(box, at));
}

/* Returns true if a line of @width from @a to @b runs through @box. */
static bool crosses(const struct box *box, struct point a, struct point b, double width)
{
	struct point centre = point_between(box->low, box->high, 0.5);
	struct box span = box_around(point_between(a, b, 0.5), fabs(a.x - b.x) / 2 + width / 2,
				     fabs(a.y - b.y) / 2 + width / 2);
	double dx = b.x - a.x, dy = b.y - a.y;

	return overlap(box, &span) &&
	       fabs(dx * (centre.y - a.y) - dy * (centre.x - a.x)) <
	       fabs(dx) * (box->high.y - centre.y) + fabs(dy) * (box->high.x - centre.x) +
	       point_distance(a, b) * width / 2;
}

static bool link_crosses(const struct scene *scene, u32 link, const struct box *box)
{
	const struct scene_link *style = &scene->links[link];
	const u32 *end = scene->graph->links[link].end;
	struct point a = scene->nodes[end[0]].at, b = scene->nodes[end[1]].at;
	struct curve curve;

	if (!crosses(box, a, b, style->width + 2 * fabs(style->bend)))
		return false;
	curve = scene_curve(scene, link, end[0], 0);
	for (int piece = 0; piece < CURVE_PIECES; piece++)
		if (crosses(box, curve_point(&curve, (double)piece / CURVE_PIECES),
			    curve_point(&curve, (piece + 1.0) / CURVE_PIECES), style->width))
			return true;
	return false;
}

static double cost_of(const struct scene *scene, u32 node, const struct box *box)
{
	double cost = 0, own = distance_to(box, scene->nodes[node].at);

	for (u32 i = 0; i < scene->obstacle_count; i++)
		cost += overlap(box, &scene->obstacles[i]) ? COVERS_MARK : 0;
	for (u32 other = 0; scene->detailed && other < scene->graph->node_count; other++)
		if (other != node && distance_to(box, scene->nodes[other].at) < own + 2)
			cost += NEARER_OTHER;
	for (u32 link = 0; scene->detailed && link < scene->graph->link_count; link++) {
		/*
		 * Cap the cost of lines, so that covering them is always cheaper than covering a
		 * node, a symbol or another name.
		 */
		if (link_crosses(scene, link, box) &&
		    fmod(cost, COVERS_MARK) < COVERS_MARK / 2)
			cost += scene->links[link].width ? COVERS_ROUTE : COVERS_LINK;
	}
	return cost;
}

static struct place best_place(const struct scene *scene, u32 node, double width)
{
	struct point at = scene->nodes[node].at;
	double clear = scene->nodes[node].rank == RANK_END ? 14.5 : scene->radius + 4;
	struct place best = { .cost = INFINITY };

	for (int i = 0; i < DIRECTIONS * RINGS; i++) {
		double angle = 2 * M_PI * i / DIRECTIONS, ring = floor((double)i / DIRECTIONS);
		double gap = clear + RING_STEP * ring;
		double reach = fmax(fabs(cos(angle)), fabs(sin(angle)));
		/* This points from the side or corner facing the node to the middle of the box. */
		struct point way = { cos(angle) / reach, -sin(angle) / reach };
		struct point centre = { at.x + gap * cos(angle) + way.x * width / 2,
					at.y - gap * sin(angle) + way.y * FONT_SIZE / 2 };
		struct place place = {
			.box = box_around(centre, width / 2, FONT_SIZE / 2),
			.align = way.x > 0.9 ? 1 : way.x < -0.9 ? -1 : 0,
		};

		place.cost = cost_of(scene, node, &place.box) + FURTHER_OUT * ring +
			     (i % 4 ? 1 : 0) + 0.01 * i;
		if (place.cost < best.cost)
			best = place;
	}
	return best;
}

static char *shortened(const char *name)
{
	int len = SHOWN_BYTES;

	if (strlen(name) <= SHOWN_BYTES + strlen("\u2026"))
		return xstrdup(name);
	while ((name[len] & 0xc0) == 0x80)
		len--;
	return xasprintf("%.*s\u2026", len, name);
}

static void write_name(struct scene *scene, const struct place *place, const char *name,
		       bool strong)
{
	static const char *const anchors[] = { "end", "middle", "start" };
	struct point at = point_between(place->box.low, place->box.high, (1 - place->align) / 2.0);
	FILE *body = scene->page.body;

	fprintf(body, "<g transform=\"translate(%.1f %.1f)\" text-anchor=\"%s\">", at.x,
		place->box.high.y - FONT_SIZE / 6, anchors[place->align + 1]);
	/* Write the halo and the name separately, because not every viewer supports paint-order. */
	for (int halo = 1; halo >= 0; halo--) {
		fprintf(body, "<text class=\"%s%s\">", halo ? "halo" : "name",
			strong ? " strong" : "");
		svg_text(body, name);
		fputs("</text>", body);
	}
	fputs("</g>\n", body);
}

static void paint_leader(struct scene *scene, struct point at, const struct box *box)
{
	struct point end = nearest_in(box, at);
	double length = point_distance(at, end);
	u32 near = 0;

	for (u32 node = 0; length >= LEADER_FROM && node < scene->graph->node_count; node++)
		near += distance_to(box, scene->nodes[node].at) < 1.5 * length;
	if (near < 2)
		return;
	at = point_between(at, end, (scene->radius + 2) / length);
	scene_stroke(scene, "leader", &(struct curve){ at, at, end });
}

static bool paint_name(struct scene *scene, u32 node)
{
	enum rank rank = scene->nodes[node].rank;
	char *name = shortened(scene->graph->nodes[node].name);
	struct place place = best_place(scene, node, text_width(name) * (rank ? 1.08 : 1));
	bool room = place.cost < COVERS_MARK || rank == RANK_END;

	if (room) {
		write_name(scene, &place, name, rank > RANK_PLAIN);
		paint_leader(scene, scene->nodes[node].at, &place.box);
		place.box.low.x -= PADDING;
		place.box.high.x += PADDING;
		scene_reserve(scene, place.box);
	}
	free(name);
	return room;
}

static int by_priority(const void *left, const void *right, void *context)
{
	const struct scene *scene = context;
	u32 a = *(const u32 *)left, b = *(const u32 *)right;

	return (int)scene->nodes[b].rank - (int)scene->nodes[a].rank ?:
	       (int)graph_degree(scene->graph, b) - (int)graph_degree(scene->graph, a) ?:
	       (int)a - (int)b;
}

void paint_names(struct scene *scene)
{
	u32 count = scene->graph->node_count, unnamed = count;
	u32 *order = xcalloc(count, sizeof(*order));

	for (u32 node = 0; node < count; node++)
		order[node] = node;
	qsort_r(order, count, sizeof(*order), by_priority, scene);
	for (u32 i = 0; i < count; i++)
		if (count <= DETAILED_NODES || (i < MAX_LARGE_NAMES && scene->nodes[order[i]].rank))
			unnamed -= paint_name(scene, order[i]);
	if (unnamed)
		page_add_legend(&scene->page, NULL,
				xasprintf("no room for %u of the names: point at a node to see it",
					  unnamed));
	free(order);
}
