// SPDX-License-Identifier: GPL-2.0-only
#include "base/memory.h"
#include "core/hash.h"
#include "labels/forest.h"

void forest_walk(const struct graph *graph, void (*visit)(void *context, const struct tree *tree),
		 void *context)
{
	bool *spanned = xcalloc(graph->node_count, sizeof(*spanned));
	struct search search;
	struct tree tree;

	search_init(&search, graph);
	tree_init(&tree, graph);
	for (u32 first = 0; first < graph->node_count; first++) {
		u32 root = first;

		if (spanned[first])
			continue;
		search_run(&search, &first, 1, NO_LIMITS);
		for (u32 i = 0; i < search.count; i++) {
			u32 node = search.visits[i].node;

			spanned[node] = true;
			if (graph_degree(graph, node) > graph_degree(graph, root))
				root = node;
		}
		search_run(&search, &root, 1, NO_LIMITS);
		tree_build(&tree, &search, 0, 0);
		visit(context, &tree);
	}
	tree_free(&tree);
	search_free(&search);
	free(spanned);
}

/*
 * A link outside the tree gets a random word. Then, from the leaves up, each tree link gets the XOR
 * of the words of the other links at its lower end.
 */
void sample_cycles(const struct tree *tree, u64 seed, u64 *words)
{
	const struct graph *graph = tree->graph;

	for (u32 dfs = tree->count; dfs--;) {
		const struct member *member = &tree->members[dfs];
		const struct arc *arcs = &graph->arcs[graph->first[member->node]];
		u64 sum = 0;

		for (u32 port = 0; port < graph_degree(graph, member->node); port++) {
			u32 link = arcs[port].link;

			if (!member_below(tree, link))
				words[link] = ftr_hash_word(seed, link);
			if (!dfs || link != member->link)
				sum ^= words[link];
		}
		if (dfs)
			words[member->link] = sum;
	}
}
