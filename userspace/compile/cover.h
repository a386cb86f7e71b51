/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The sparse cover of one scale (definition 4.1), by Awerbuch and Peleg's
 * construction. With links heavier than the radius r left out:
 *
 *  1. each node's ball of radius r lies in its home cluster;
 *  2. within a cluster, no node is farther than (2k - 1) r from the root;
 *  3. no node is in more than 2k n^(1/k) clusters.
 */
#ifndef COMPILE_COVER_H
#define COMPILE_COVER_H

#include "compile/components.h"

#define NO_CLUSTER U32_MAX

struct cluster {
	u32 root;
	u32 count;
	u32 *members;
	u64 heaviest;		/* of the links within it */
};

struct cover {
	struct cluster *clusters;
	u32 count;
	u32 *home;		/* by node; NO_CLUSTER if its ball holds nothing else */
};

void cover_build(struct cover *cover, const struct graph *graph,
		 const struct components *components, u32 k, u64 radius);
void cover_free(struct cover *cover);

#endif
