/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A bundle is all the links between two nodes. It connects them until its last
 * link dies, so the connectivity schemes label the graph of bundles, and a label
 * says which of its bundle's links it stands for.
 */
#ifndef LABELS_BUNDLES_H
#define LABELS_BUNDLES_H

#include "labels/scheme.h"

struct bundles {
	struct graph graph;	/* a link of weight 1 for each bundle; the nodes have no names */
	u16 *sizes;		/* by bundle */
	struct strand {
		u32 bundle;
		u16 ordinal;
	} *strands;		/* by link of the network */
};

int bundles_build(struct bundles *bundles, struct net *net);
void bundles_free(struct bundles *bundles);

/* Writes which part of a bundle @links are, and returns the bundle. */
u32 put_bundle_part(struct buffer *out, const struct bundles *bundles,
		    const struct link_set *links);

struct dead_bundles {
	struct ftr_cut *cuts;	/* each with what follows the part in its label; free() them */
	unsigned int count;
	size_t faults;		/* a whole bundle's label is one; so is each link named apart */
};

/* The bundles within reach of which the question leaves no link alive. */
int find_dead_bundles(const struct label_list *question, struct dead_bundles *dead);

#endif
