/* SPDX-License-Identifier: GPL-2.0-only */
/* The labels of a tree's links: what leaves the subtree under each (section 3.2). */
#ifndef TREE_CUT_LABELS_H
#define TREE_CUT_LABELS_H

#include "tree/tree.h"

struct cut_options {
	u64 seed;		/* ftr_tree_seed() */
	u64 heaviest;		/* heavier links are absent from the labelled subgraph */
	bool forced_sketches;
	bool bare;		/* for connectivity alone: no ports and no light steps */
};

struct cut_labels {
	struct buffer bytes;
	struct cut_extent {
		size_t start;
		size_t len;
	} *of;			/* by the DFS number of the link's lower end */
	u32 crossings;		/* links of the subgraph that are outside the tree */
	u32 sketches;
};

/* Linear in the subgraph and the labels, but for a logarithm. */
void cut_labels_build(struct cut_labels *labels, const struct tree *tree,
		      const struct cut_options *options);
void cut_labels_free(struct cut_labels *labels);

/* For ftr_decode(). @dfs is not the root. */
static inline struct ftr_bytes cut_label(const struct cut_labels *labels, u32 dfs)
{
	return (struct ftr_bytes){ labels->bytes.data + labels->of[dfs].start,
				   labels->of[dfs].len };
}

/* The writing half of ftr_read_crossing(). */
void put_crossing(struct buffer *out, const struct ftr_crossing *crossing);

/* The extended identifier of @link, outside the tree, as the labels have it. */
void put_tree_crossing(struct buffer *out, const struct tree *tree, u32 link, bool bare);

#endif
