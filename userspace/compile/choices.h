/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The equal-cost paths to the root of a direct tree, as core/spread.h uses them. A member's choices
 * are its ports that lie on a shortest path. One member dominates another if every such path from
 * the other leads through it, and ranks are DFS numbers in the tree of those dominators.
 */
#ifndef COMPILE_CHOICES_H
#define COMPILE_CHOICES_H

#include "compile/path.h"
#include "tree/tree.h"

struct choice {
	u32 dfs;		/* of the neighbour */
	u16 port;
};

struct chooser {
	size_t first;		/* of its choices, which begin with the parent */
	u32 count;
	u32 dominator;		/* the nearest, as a DFS number */
	u32 dominated;		/* members, itself included */
	u32 rank;
	u32 next_rank;		/* for the next member that it is the nearest dominator of */
	u32 trail_bits;		/* the most that a packet from here can need */
	bool choice_ahead;	/* here or nearer to the root */
	bool visited;		/* by spread packets, so that its table needs an entry */
};

/* It can be filled again and again, at a cost linear in the members' links. */
struct choices {
	const struct tree *tree;
	struct chooser *of;	/* by DFS number */
	struct buffer all;	/* of struct choice */
	bool any_spread;
	bool all_spread;	/* no member that has a choice ahead is too far away for a trail */
};

void choices_init(struct choices *choices, const struct graph *graph);
void choices_free(struct choices *choices);

/* @tree was built from @search. Returns whether any member spreads its packets. */
bool choices_find(struct choices *choices, const struct tree *tree, const struct search *search);

/* Writes what the core's read_choices() reads, for a member that is visited. */
void put_choices(struct buffer *out, const struct choices *choices, u32 dfs);

/* Whether a dead link or neighbour always leaves the member another choice for its packets. */
bool choices_replace_swap(const struct choices *choices, u32 dfs);

/*
 * Ends the swap @path of the member @dfs with FTR_ANY_PORT, at the first node that has several
 * choices which all stay out of the subtree of the member @shunned. The path stays as it is if
 * there is no such node on it or soon after it.
 */
void choices_fan_out(const struct choices *choices, struct path *path, u32 dfs, u32 shunned);

#endif
