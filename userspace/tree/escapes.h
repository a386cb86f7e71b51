/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For each member of a tree, the best link by which to leave its subtree when the link to its
 * parent is dead, and when the parent itself is. These are the swap edges of Nardelli, Proietti
 * and Widmayer. The cost is one sort of the links outside the tree.
 */
#ifndef TREE_ESCAPES_H
#define TREE_ESCAPES_H

#include "tree/tree.h"

/* A link outside the tree, in one direction. All nodes are DFS numbers. */
struct escape {
	u64 cost;		/* the depths of both ends, plus the link's weight */
	u32 from;
	u32 to;
	u32 arc;		/* index in the graph's arcs */
	u32 top;		/* the highest ancestor of @from that is not above @to */
};

/* How a member's subtree gets out when the member's parent is dead. */
struct node_escape {
	const struct escape *first;	/* NULL if the subtree is a main piece itself */
	u32 sibling;			/* into whose subtree that leads; 0 if it leads out */
	u32 main_piece;			/* where the chain ends: a sibling, or 0 for the rest */
	u32 crossings;			/* in the whole chain */
	u64 cost;			/* as of an escape, for the whole chain */
};

/* It can be filled again and again. The arrays are indexed by DFS number. */
struct escapes {
	const struct escape **round_link;	/* NULL at the root and below a bridge */
	struct node_escape *round_node;
	u32 *level;				/* links from the root */
	struct escapes_scratch *scratch;
};

void escapes_init(struct escapes *escapes, const struct graph *graph);
void escapes_free(struct escapes *escapes);

/*
 * @tree spans a component. Chains are the shortest in a shortest-path tree or, with
 * @fewest_crossings, those of the fewest links outside the tree.
 */
void escapes_find(struct escapes *escapes, const struct tree *tree, bool fewest_crossings);

#endif
