// SPDX-License-Identifier: GPL-2.0-only
/* This file lays the network out, paints its links and nodes, and adds the other layers. */
#include "base/memory.h"
#include "base/plural.h"
#include "draw/draw.h"
#include "draw/scene.h"

#define DETAILED_LINKS	10000
#define CROSS		"m-5 -5l10 10m0 -10l-10 10"

static void scene_init(struct scene *scene, bool map)
{
	const struct graph *graph = scene->graph;
	struct point *points = layout_nodes(graph, map, &scene->distorted);

	scene->radius = graph->node_count > DETAILED_NODES ? 2 : 5;
	scene->nodes = xcalloc(graph->node_count, sizeof(*scene->nodes));
	scene->links = xcalloc(graph->link_count, sizeof(*scene->links));
	for (u32 node = 0; node < graph->node_count; node++)
		scene->nodes[node] = (struct scene_node){ .at = points[node], .colour = -1 };
	scene->detailed = graph->node_count <= DETAILED_NODES &&
			  graph->link_count <= DETAILED_LINKS;
	bend_links(scene);
	free(points);
}

static void paint_links(struct scene *scene)
{
	const struct forest *forest = scene->subject->forest;
	bool some_heavy = false;

	for (u32 link = 0; link < scene->graph->link_count; link++) {
		struct curve curve = scene_curve(scene, link, scene->graph->links[link].end[0], 0);
		bool heavy = forest && scene->graph->links[link].weight > forest->radius;

		if (!link_set_has(&scene->subject->question->dead, link))
			scene_stroke(scene, heavy ? "heavy" : "link", &curve);
		some_heavy |= heavy;
	}
	page_add_legend(&scene->page, SAMPLE_LINE("link"), xstrdup("link"));
	if (some_heavy)
		page_add_legend(&scene->page, SAMPLE_LINE("heavy"),
				xstrdup("too heavy for this scale"));
}

static void paint_dead_links(struct scene *scene)
{
	const struct link_set *dead = &scene->subject->question->dead;

	for (u32 i = 0; i < dead->count; i++) {
		const u32 *end = scene->graph->links[dead->links[i]].end;
		struct curve curve = scene_curve(scene, dead->links[i], end[0], 0);
		struct point middle = curve_point(&curve, 0.5);

		scene_stroke(scene, "dead", &curve);
		fprintf(scene->page.body, "<path class=\"cross\" d=\"M%.1f %.1f" CROSS "\"/>\n",
			middle.x, middle.y);
		scene_reserve(scene, box_around(middle, 7, 7));
		scene->links[dead->links[i]].width = 4;
		scene->nodes[end[0]].rank = RANK_INVOLVED;
		scene->nodes[end[1]].rank = RANK_INVOLVED;
	}
	if (dead->count)
		page_add_legend(&scene->page,
				SAMPLE_LINE("dead") "<path class=\"cross\" d=\"M14 0" CROSS "\"/>",
				xstrdup("dead link"));
}

static void ring_node(struct scene *scene, u32 node)
{
	struct point at = scene->nodes[node].at;

	fprintf(scene->page.body, "<circle class=\"end\" cx=\"%.1f\" cy=\"%.1f\" r=\"9\"/>\n", at.x,
		at.y);
	scene_reserve(scene, box_around(at, 10, 10));
	scene->nodes[node].rank = RANK_END;
}

static void paint_nodes(struct scene *scene, bool map)
{
	FILE *body = scene->page.body;
	bool some_guessed = false;

	for (u32 i = 0; i < scene->graph->node_count; i++) {
		const struct scene_node *node = &scene->nodes[i];
		bool guessed = map && !scene->graph->nodes[i].placed && node->colour < 0;

		if (node->colour < 0)
			fprintf(body, "<circle class=\"%s\"", guessed ? "guessed" : "node");
		else
			fprintf(body, "<circle class=\"member c%d\"", node->colour);
		fprintf(body, " cx=\"%.1f\" cy=\"%.1f\" r=\"%g\"><title>", node->at.x, node->at.y,
			scene->radius * (node->colour < 0 ? 1 : 1.3));
		svg_text(body, scene->graph->nodes[i].name);
		fputs("</title></circle>\n", body);
		scene_reserve(scene, box_around(node->at, scene->radius + 1, scene->radius + 1));
		some_guessed |= guessed;
	}
	if (some_guessed)
		page_add_legend(&scene->page, "<circle class=\"guessed\" cx=\"22\" r=\"5\"/>",
				xstrdup("has no coordinates"));
	if (scene->distorted)
		page_add_legend(&scene->page, NULL, xstrdup("not to scale"));
}

static bool has_ends(const struct subject *subject)
{
	return subject->first || subject->settled || subject->loads;
}

static char *title_of(const struct subject *subject)
{
	const struct question *question = subject->question;
	const struct forest *forest = subject->forest;
	const struct graph *graph = subject->graph;
	u32 dead = question->dead.count;
	char *what, *title;

	if (has_ends(subject))
		what = xasprintf("From %s to %s", graph->nodes[question->from].name,
				 graph->nodes[question->to].name);
	else if (forest && forest->only != NO_NODE)
		what = xasprintf("Scale %u, radius %.12g: %s has %s home tree", forest->scale,
				 graph_length(graph->exponent, forest->radius),
				 graph->nodes[forest->only].name, forest->trees ? "this" : "no");
	else if (forest)
		what = xasprintf("Scale %u, radius %.12g: %u tree%s", forest->scale,
				 graph_length(graph->exponent, forest->radius), forest->trees,
				 plural(forest->trees));
	else
		what = xasprintf("%u node%s and %u link%s", graph->node_count,
				 plural(graph->node_count), graph->link_count,
				 plural(graph->link_count));
	if (!dead)
		return what;
	title = xasprintf("%s, with %u dead link%s", what, dead, plural(dead));
	free(what);
	return title;
}

int draw_svg(const struct subject *subject, FILE *out)
{
	struct scene scene = { .subject = subject, .graph = subject->graph };
	bool map = !subject->ignore_coordinates && layout_can_map(subject->graph);
	int status = page_open(&scene.page);

	if (status)
		return status;
	scene.page.title = title_of(subject);
	scene_init(&scene, map);
	paint_links(&scene);
	if (subject->forest)
		paint_forest(&scene);
	paint_dead_links(&scene);
	if (subject->loads)
		paint_loads(&scene);
	if (subject->settled)
		paint_settled_route(&scene);
	if (subject->first) {
		paint_first_walk(&scene);
		paint_turns(&scene);
	}
	paint_nodes(&scene, map);
	if (has_ends(subject)) {
		ring_node(&scene, subject->question->from);
		ring_node(&scene, subject->question->to);
	}
	if (subject->forest && subject->forest->only != NO_NODE)
		ring_node(&scene, subject->forest->only);
	paint_names(&scene);
	page_close(&scene.page, out);
	free(scene.nodes);
	free(scene.links);
	free(scene.obstacles);
	return 0;
}
