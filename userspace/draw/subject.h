/* SPDX-License-Identifier: GPL-2.0-only */
/* What a picture shows. */
#ifndef DRAW_SUBJECT_H
#define DRAW_SUBJECT_H

#include "sim/question.h"
#include "sim/sim.h"

/* A cover tree's link, which leads from @node towards the root. */
struct branch {
	u32 tree;
	u32 node;
	u32 link;		/* NO_LINK at the root */
	bool homeward;		/* on the way to the root from a node whose home the tree is */
};

/* The trees of one scale, numbered from 0. */
struct forest {
	unsigned int scale;
	u64 radius;
	u32 only;		/* the node whose home tree alone is wanted, or NO_NODE */
	u32 trees;
	u32 *home;		/* by node: its home tree, or U32_MAX */
	struct branch *branches;	/* by rising tree, then node */
	u32 branch_count;
};

/* All but the graph and the dead links may be NULL. */
struct subject {
	const struct graph *graph;
	const struct question *question;	/* its nodes count only if there is a walk */
	const struct walk *first;
	const struct walk *settled;
	const struct forest *forest;
	bool ignore_coordinates;
};

/* Reads from the nodes' labels and tables what @forest's scale and only ask for. */
int forest_read(struct forest *forest, struct net *net, const struct graph *graph);
void forest_free(struct forest *forest);

#endif
