/* SPDX-License-Identifier: GPL-2.0-only */
/* This builds a spanning tree for each component of a graph. */
#ifndef LABELS_FOREST_H
#define LABELS_FOREST_H

#include "tree/tree.h"

/*
 * Calls @visit with each tree. It is the shortest-path tree from the component's node of highest
 * degree, which tends to keep it shallow. Each component is searched twice.
 */
void forest_walk(const struct graph *graph, void (*visit)(void *context, const struct tree *tree),
		 void *context);

/*
 * Computes 64 bits of Pritchard and Thurimella's cycle-space sampling. It sets @words[link] for
 * each link of the component that @tree spans. The words of an induced cut XOR to zero. Those of
 * any other set of links do so with probability 2^-64.
 */
void sample_cycles(const struct tree *tree, u64 seed, u64 *words);

/* Returns the DFS number of @link's lower end, or 0 if @link is not in the tree. */
static inline u32 member_below(const struct tree *tree, u32 link)
{
	const u32 *end = tree->graph->links[link].end;
	u32 lower = max_t(u32, tree->dfs_of[end[0]], tree->dfs_of[end[1]]);

	return tree->members[lower].link == link ? lower : 0;
}

#endif
