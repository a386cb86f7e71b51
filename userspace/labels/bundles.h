/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A bundle is the set of all links between two nodes. It connects them until its last link dies, so
 * the connectivity schemes label the graph of bundles. A link label says which links of its bundle
 * it stands for.
 */
#ifndef LABELS_BUNDLES_H
#define LABELS_BUNDLES_H

#include "labels/scheme.h"

struct bundles {
	struct graph graph;	/* Each bundle is a link of weight 1. The nodes have no names. */
	u16 *sizes;		/* This counts the links of each bundle. */
	struct bundle_member {
		u32 bundle;
		u16 ordinal;
	} *members;		/* There is one for each link of the network. */
};

int bundles_build(struct bundles *bundles, struct net *net);
void bundles_free(struct bundles *bundles);

/* Writes which links of their bundle @links are, and returns the bundle's number. */
u32 put_bundle_part(struct buffer *out, const struct bundles *bundles,
		    const struct link_set *links);

struct dead_bundles {
	/* Each cut has the bundle's description as its label. The caller frees the array. */
	struct ftr_cut *cuts;
	unsigned int count;
	/* A label for a whole bundle counts as one fault. Otherwise each link counts as one. */
	size_t faults;
};

/* Finds the bundles in the source's component whose links are all dead in @question. */
int find_dead_bundles(const struct label_list *question, struct dead_bundles *dead);

#endif
