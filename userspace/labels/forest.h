/* SPDX-License-Identifier: GPL-2.0-only */
/* One spanning tree for each component of a graph. */
#ifndef LABELS_FOREST_H
#define LABELS_FOREST_H

#include "tree/tree.h"

/*
 * Shows @visit each tree in turn: the shortest paths from the component's node
 * of highest degree, which keeps it shallow. One search's time in all.
 */
void forest_walk(const struct graph *graph, void (*visit)(void *context, const struct tree *tree),
		 void *context);

/*
 * Pritchard and Thurimella's cycle-space sampling, 64 bits of it: sets @words,
 * by link, for the component that @tree spans. The words of an induced cut XOR
 * to zero, and those of any other set of links do so once in 2^64.
 */
void sample_cycles(const struct tree *tree, u64 seed, u64 *words);

/* The member whose link to its parent is @link, or 0 if that is outside the tree. */
static inline u32 member_below(const struct tree *tree, u32 link)
{
	const u32 *end = tree->graph->links[link].end;
	u32 lower = max_t(u32, tree->dfs_of[end[0]], tree->dfs_of[end[1]]);

	return tree->members[lower].link == link ? lower : 0;
}

#endif
