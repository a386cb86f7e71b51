/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The cycle and sketch schemes share this code. Both label a spanning forest of the graph of
 * bundles. A node's label contains its span. A link's label says which links of a bundle it stands
 * for, followed by the scheme's description of that bundle.
 */
#ifndef LABELS_CONNECTIVITY_H
#define LABELS_CONNECTIVITY_H

#include "labels/bundles.h"
#include "labels/forest.h"

struct connectivity {
	const struct net_summary *summary;
	struct bundles bundles;
	struct ftr_span *spans;		/* There is one for each node. */
	struct buffer descriptions;
	struct extent {
		size_t start;
		size_t len;
	} *extents;			/* These locate each bundle's description. */
};

/* Allocates *@labels and builds the bundles. connectivity_add() fills in the rest. */
int connectivity_new(struct net *net, struct connectivity **labels);

/*
 * Records the spans of @tree's nodes, and calls @describe to append the description of each bundle
 * in its component.
 */
void connectivity_add(struct connectivity *labels, const struct tree *tree,
		      void (*describe)(void *context, const struct tree *tree, u32 bundle,
				       struct buffer *out), void *context);

/* These implement operations of struct scheme_ops. */
void connectivity_close(void *state);
int connectivity_put_links(void *state, const struct link_set *links, struct buffer *out);
int connectivity_link_ends(void *state, u32 bundle, u32 ends[2]);

/* The body of a node's label is one word that the scheme's decoder needs, then the span. */
void connectivity_put_node(const struct connectivity *labels, u32 node, u64 word,
			   struct buffer *out);
int connectivity_read_nodes(const struct label_list *question, u64 *word, struct ftr_span spans[2]);

#endif
