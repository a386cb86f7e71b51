// SPDX-License-Identifier: GPL-2.0-only
/* This file rebuilds the cover trees of one scale from the nodes' labels and tables. */
#include "base/memory.h"
#include "draw/draw.h"
#include "graph/lookup.h"

/*
 * A label lists a home tree only at the scale where it changes, so take the last one listed at or
 * below the wanted scale.
 */
static int read_home(struct forest *forest, struct net *net, u32 node, struct lookup *trees)
{
	struct ftr_reader reader;
	struct ftr_peer peer;
	struct ftr_home home;
	u32 tree = U32_MAX;
	int status = net_peer(net, node, &peer);

	if (status)
		return status;
	reader = ftr_reader(peer.label);
	while (ftr_read_home(&reader, &home))
		if ((home.role == FTR_ROLE_HOME || home.role == FTR_ROLE_TOP) &&
		    home.scale <= forest->scale)
			tree = home.tree;
	forest->home[node] = U32_MAX;
	if (tree != U32_MAX && (forest->only == NO_NODE || forest->only == node))
		lookup_add(trees, &tree, sizeof(tree), &forest->home[node]);
	return 0;
}

static int read_branches(struct forest *forest, struct net *net, const struct graph *graph,
			 u32 node, const struct lookup *trees)
{
	struct ftr_table *table;
	int status = net_table(net, node, &table);

	if (status)
		return status;
	for (u32 i = 0; i < table->tree_count; i++) {
		const struct ftr_tree *tree = &table->trees[i];
		u32 number = lookup_find(trees, &tree->id, sizeof(tree->id)), link = NO_LINK;

		if (number == NOT_FOUND)
			continue;
		if (tree->parent < graph_degree(graph, node))
			link = graph->arcs[graph->first[node] + tree->parent].link;
		*array_push(forest->branches, forest->branch_count) =
			(struct branch){ .tree = number, .node = node, .link = link };
	}
	free(table);
	return 0;
}

static int by_tree(const void *left, const void *right)
{
	const struct branch *a = left, *b = right;

	return (int)a->tree - (int)b->tree ?: (int)a->node - (int)b->node;
}

static void mark_root_path(struct forest *forest, const struct graph *graph, u32 node)
{
	struct branch key = { .tree = forest->home[node], .node = node }, *branch;

	while ((branch = bsearch(&key, forest->branches, forest->branch_count, sizeof(key),
				 by_tree)) &&
	       !branch->on_root_path && branch->link != NO_LINK) {
		const u32 *end = graph->links[branch->link].end;

		branch->on_root_path = true;
		key.node = end[end[0] == key.node];
	}
}

int forest_read(struct forest *forest, struct net *net, const struct graph *graph)
{
	struct lookup trees = {};
	int status = 0;

	forest->radius = net_summary(net)->lightest << forest->scale;
	forest->home = xcalloc(graph->node_count, sizeof(*forest->home));
	for (u32 node = 0; !status && node < graph->node_count; node++)
		status = read_home(forest, net, node, &trees);
	for (u32 node = 0; !status && node < graph->node_count; node++)
		status = read_branches(forest, net, graph, node, &trees);
	forest->trees = trees.count;
	lookup_free(&trees);
	if (status || !forest->branch_count)
		return status;
	qsort(forest->branches, forest->branch_count, sizeof(*forest->branches), by_tree);
	for (u32 node = 0; node < graph->node_count; node++)
		mark_root_path(forest, graph, node);
	return 0;
}

void forest_free(struct forest *forest)
{
	free(forest->home);
	free(forest->branches);
}
