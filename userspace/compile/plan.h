/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Which trees there are, and which of them go into each node's label. A direct
 * tree has the number of its root. Labelled tree i has the number of nodes + i,
 * and the escape trees follow the last of those. The twin trees come last.
 */
#ifndef COMPILE_PLAN_H
#define COMPILE_PLAN_H

#include "compile/bypasses.h"
#include "compile/options.h"

struct labelled_tree {
	u32 root;
	u32 count;
	u32 *members;		/* NULL for the whole component */
	u64 heaviest;		/* of the links in its subgraph */
	u8 scale;
};

struct home {
	u32 tree;
	u8 role;
	u8 scale;
};

struct homes {
	struct home *all;	/* in the order of the label */
	u32 count;
};

struct plan {
	const struct graph *graph;
	const struct compile_options *options;
	struct components components;
	struct homes *homes;	/* by node */

	/* Thorup and Zwick's hierarchy; one level for exact trees, none without direct trees. */
	u32 levels;
	u8 *level;		/* by node: the highest that it is a landmark of */
	u64 *reach[COMPILE_MAX_K];	/* by level and node: the distance to the level above */

	struct labelled_tree *trees;
	u32 tree_count;
	u32 cover_trees;	/* the first of them; the others are spares */
	u32 scales;
	u32 longest_path;	/* the most hops between two members of any tree */

	/* These stay empty with --repair none. */
	struct bypasses bypasses;
	struct buffer *escape_labels;	/* by node */
};

/* Finds the components; there is no tree yet. */
void plan_init(struct plan *plan, const struct graph *graph, const struct compile_options *options);
void plan_free(struct plan *plan);

/* Its stages, in their order. */
void plan_direct_trees(struct plan *plan);
void plan_cover_trees(struct plan *plan);
void plan_spare_trees(struct plan *plan);

/* Does nothing if the node has that tree already. */
void plan_add_home(struct plan *plan, u32 node, struct home home);

#endif
