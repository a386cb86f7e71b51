// SPDX-License-Identifier: GPL-2.0-only
/* This file paints the cover trees of one scale. Overlapping trees get different colours. */
#include "base/memory.h"
#include "draw/scene.h"

#define LANE	3.5
#define LANES	5	/* At most this many trees are shown along one link. */

struct painter {
	struct scene *scene;
	const struct forest *forest;
	u8 *colours;		/* This gives each tree's colour. */
	u8 *trees_on;		/* This counts the trees on each link, up to LANES. */
	u8 *roots_at;		/* This counts the roots painted at each node. */
};

/* Gives each tree the colour that the fewest of its nodes already have from other trees. */
static void choose_colours(struct painter *painter)
{
	const struct forest *forest = painter->forest;
	const struct branch *end = forest->branches + forest->branch_count, *last;
	u16 *met = xcalloc(painter->scene->graph->node_count, sizeof(*met));

	for (const struct branch *first = forest->branches; first < end; first = last) {
		u32 clashes[TREE_COLOURS] = {}, best = first->tree % TREE_COLOURS;

		for (last = first; last < end && last->tree == first->tree; last++)
			for (u32 colour = 0; colour < TREE_COLOURS; colour++)
				clashes[colour] += met[last->node] >> colour & 1;
		for (u32 colour = 0; colour < TREE_COLOURS; colour++)
			if (clashes[colour] < clashes[best])
				best = colour;
		painter->colours[first->tree] = best;
		for (; first < last; first++)
			met[first->node] |= 1U << best;
	}
	free(met);
}

static bool is_bold(const struct forest *forest, const struct branch *branch)
{
	return branch->on_root_path || forest->only != NO_NODE;
}

static void paint_branch(struct painter *painter, const struct branch *branch)
{
	struct scene *scene = painter->scene;
	struct scene_link *link = &scene->links[branch->link];
	unsigned int lanes = painter->trees_on[branch->link];
	struct curve curve;
	char class[16];

	if (link->lanes[0] == lanes)
		return;
	curve = scene_curve(scene, branch->link, scene->graph->links[branch->link].end[0],
			    LANE * (link->lanes[0]++ - (lanes - 1) / 2.0));
	snprintf(class, sizeof(class), "%s c%u",
		 is_bold(painter->forest, branch) ? "tree" : "reach",
		 painter->colours[branch->tree]);
	scene_stroke(scene, class, &curve);
	link->width = LANE * lanes;
}

static void paint_root(struct painter *painter, const struct branch *root)
{
	struct scene *scene = painter->scene;
	struct point at = scene->nodes[root->node].at;
	double half = 1.3 * scene->radius + 3.5 + 3 * painter->roots_at[root->node];

	if (painter->roots_at[root->node] == LANES)
		return;
	painter->roots_at[root->node]++;
	fprintf(scene->page.body,
		"<rect class=\"root c%u\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n",
		painter->colours[root->tree], at.x - half, at.y - half, 2 * half, 2 * half);
	scene_reserve(scene, box_around(at, half + 1, half + 1));
	scene->nodes[root->node].rank = RANK_INVOLVED;
}

static void paint_trees(struct painter *painter)
{
	const struct forest *forest = painter->forest;
	const struct branch *end = forest->branches + forest->branch_count, *branch;

	for (branch = forest->branches; branch < end; branch++)
		if (branch->link != NO_LINK && painter->trees_on[branch->link] < LANES)
			painter->trees_on[branch->link]++;
	/* Paint the bold branches first, because a link may run out of lanes. */
	for (int bold = 1; bold >= 0; bold--)
		for (branch = forest->branches; branch < end; branch++)
			if (branch->link != NO_LINK && is_bold(forest, branch) == bold)
				paint_branch(painter, branch);
	for (branch = forest->branches; branch < end; branch++) {
		if (branch->link == NO_LINK)
			paint_root(painter, branch);
		if (forest->only != NO_NODE || forest->home[branch->node] == branch->tree)
			painter->scene->nodes[branch->node].colour = painter->colours[branch->tree];
	}
}

static void add_tree_legend(struct scene *scene, bool all)
{
	struct page *page = &scene->page;

	page_add_legend(page,
			"<rect class=\"root c0\" x=\"12\" y=\"-8\" width=\"16\" height=\"16\"/>",
			xstrdup("root"));
	if (!all) {
		page_add_legend(page, SAMPLE_LINE("tree c0"), xstrdup("link of the tree"));
		return;
	}
	page_add_legend(page, "<circle class=\"member c0\" cx=\"22\" r=\"6.5\"/>",
			xstrdup("node, in its home tree's colour"));
	page_add_legend(page, SAMPLE_LINE("tree c0"), xstrdup("way from there to the root"));
	page_add_legend(page, SAMPLE_LINE("reach c0"), xstrdup("rest of the tree"));
}

void paint_forest(struct scene *scene)
{
	const struct forest *forest = scene->subject->forest;
	struct painter painter = { .scene = scene, .forest = forest };

	if (!forest->branch_count)
		return;
	painter.colours = xcalloc(forest->trees, 1);
	painter.trees_on = xcalloc(scene->graph->link_count, 1);
	painter.roots_at = xcalloc(scene->graph->node_count, 1);
	choose_colours(&painter);
	paint_trees(&painter);
	add_tree_legend(scene, forest->only == NO_NODE);
	free(painter.colours);
	free(painter.trees_on);
	free(painter.roots_at);
}
