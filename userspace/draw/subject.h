/* SPDX-License-Identifier: GPL-2.0-only */
/* A subject describes what a picture shows. */
#ifndef DRAW_SUBJECT_H
#define DRAW_SUBJECT_H

#include "sim/question.h"
#include "sim/sim.h"

/* A branch is the link that leads from @node to its parent in a cover tree. */
struct branch {
	u32 tree;
	u32 node;
	u32 link;		/* The root has NO_LINK. */
	/* The link is on the path to the root from a node that has this tree as its home tree. */
	bool on_root_path;
};

/* A forest is the cover trees of one scale, renumbered from 0. */
struct forest {
	unsigned int scale;
	u64 radius;
	/* Only this node's home tree is wanted. NO_NODE selects all trees. */
	u32 only;
	u32 trees;
	u32 *home;		/* This gives each node's home tree, or U32_MAX. */
	struct branch *branches;	/* They are sorted by tree, then by node. */
	u32 branch_count;
};

/* Every pointer except @graph and @question may be NULL. */
struct subject {
	const struct graph *graph;
	/* Its two nodes are used only if there is a walk, or there are loads. */
	const struct question *question;
	const struct walk *first;
	const struct walk *settled;
	/* By link: how many of the question's flows settle on it. */
	const u32 *loads;
	u32 delivered_flows;
	const struct forest *forest;
	bool ignore_coordinates;
};

/* Fills @forest from the nodes' labels and tables. The caller sets its @scale and @only. */
int forest_read(struct forest *forest, struct net *net, const struct graph *graph);
void forest_free(struct forest *forest);

#endif
