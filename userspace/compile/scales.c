// SPDX-License-Identifier: GPL-2.0-only
/* Cover trees: one cover for each scale, until every node's home holds its whole component. */
#include "base/memory.h"
#include "base/parallel.h"
#include "compile/cover.h"
#include "compile/plan.h"

/* Scales built at once. Those past the last that is needed are wasted. */
#define MAX_WAVE 8

struct ladder {
	struct plan *plan;
	struct cover covers[MAX_WAVE];
	u32 first_scale;	/* of the wave */
	bool *done;		/* by node */
	u32 left;
	u32 *last_tree;		/* by root: the latest labelled tree + 1 */
	u32 *marks;		/* by node: the latest labelled tree + 1 that it was compared in */
};

static void build_cover(void *context, unsigned int thread, size_t job)
{
	struct ladder *ladder = context;
	const struct plan *plan = ladder->plan;

	cover_build(&ladder->covers[job], plan->graph, &plan->components, plan->options->k,
		    plan->components.lightest << (ladder->first_scale + job));
}

/* Subgraphs are cut off by weight, so the same members and heaviest link mean the same links. */
static bool repeats(struct ladder *ladder, const struct cluster *cluster, u32 index)
{
	const struct labelled_tree *tree = &ladder->plan->trees[index];

	if (tree->count != cluster->count || tree->heaviest != cluster->heaviest)
		return false;
	for (u32 i = 0; i < tree->count; i++)
		ladder->marks[tree->members[i]] = index + 1;
	for (u32 i = 0; i < cluster->count; i++)
		if (ladder->marks[cluster->members[i]] != index + 1)
			return false;
	return true;
}

/* Returns the cluster's labelled tree + 1. */
static u32 adopt(struct ladder *ladder, struct cluster *cluster, u32 scale)
{
	u32 *last = &ladder->last_tree[cluster->root];
	struct plan *plan = ladder->plan;

	if (*last && repeats(ladder, cluster, *last - 1))
		return *last;
	*array_push(plan->trees, plan->tree_count) = (struct labelled_tree){
		.root = cluster->root,
		.count = cluster->count,
		.members = cluster->members,
		.heaviest = cluster->heaviest,
		.scale = scale,
	};
	cluster->members = NULL;
	*last = plan->tree_count;
	return *last;
}

/* A cluster becomes a tree only if it is home to a node that has no top tree yet. */
static void take_cover(struct ladder *ladder, struct cover *cover, u32 scale)
{
	u32 *tree_of = xcalloc(cover->count, sizeof(u32));
	struct plan *plan = ladder->plan;

	for (u32 node = 0; node < plan->graph->node_count; node++) {
		const struct component *component = component_of(&plan->components, node);
		u32 home = cover->home[node];
		struct cluster *cluster;

		if (ladder->done[node] || home == NO_CLUSTER)
			continue;
		cluster = &cover->clusters[home];
		if (!tree_of[home])
			tree_of[home] = adopt(ladder, cluster, scale);
		ladder->done[node] = cluster->count == component->nodes &&
				     cluster->heaviest == component->heaviest;
		ladder->left -= ladder->done[node];
		plan_add_home(plan, node, (struct home){
			.tree = plan->graph->node_count + tree_of[home] - 1,
			.role = ladder->done[node] ? FTR_ROLE_TOP : FTR_ROLE_HOME,
			.scale = scale,
		});
	}
	plan->scales = scale + 1;
	free(tree_of);
}

/* A radius of FTR_MAX_DEPTH spans any graph, and much more would overflow. */
static u32 wave_size(const struct ladder *ladder)
{
	const struct plan *plan = ladder->plan;
	u32 size = 1;

	while (size < MAX_WAVE && size < plan->options->threads &&
	       plan->components.lightest << (ladder->first_scale + size - 1) < FTR_MAX_DEPTH)
		size++;
	return size;
}

void plan_cover_trees(struct plan *plan)
{
	u32 nodes = plan->graph->node_count;
	struct ladder ladder = {
		.plan = plan,
		.done = xcalloc(nodes, sizeof(bool)),
		.last_tree = xcalloc(nodes, sizeof(u32)),
		.marks = xcalloc(nodes, sizeof(u32)),
	};

	for (u32 node = 0; node < nodes; node++)
		ladder.left += graph_degree(plan->graph, node) > 0;
	while (ladder.left) {
		u32 size = wave_size(&ladder);

		parallel_run("covers", plan->options->threads, size, build_cover, &ladder);
		for (u32 i = 0; i < size; i++) {
			if (ladder.left)
				take_cover(&ladder, &ladder.covers[i], ladder.first_scale + i);
			cover_free(&ladder.covers[i]);
		}
		ladder.first_scale += size;
	}
	plan->cover_trees = plan->tree_count;
	free(ladder.done);
	free(ladder.last_tree);
	free(ladder.marks);
}
