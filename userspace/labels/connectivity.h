/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the cycle and sketch schemes share. Both label a spanning forest of the
 * bundles: a node by its span, a link by its part of a bundle and that bundle's
 * description.
 */
#ifndef LABELS_CONNECTIVITY_H
#define LABELS_CONNECTIVITY_H

#include "labels/bundles.h"
#include "labels/forest.h"

struct connectivity {
	const struct net_summary *summary;
	struct bundles bundles;
	struct ftr_span *spans;		/* by node */
	struct buffer descriptions;
	struct extent {
		size_t start;
		size_t len;
	} *extents;			/* by bundle */
};

/* Fills all but the spans and the descriptions. */
int connectivity_new(struct net *net, struct connectivity **labels);

/* Records the spans of @tree, and has @describe append the description of each of its bundles. */
void connectivity_add(struct connectivity *labels, const struct tree *tree,
		      void (*describe)(void *context, const struct tree *tree, u32 bundle,
				       struct buffer *out), void *context);

/* For struct scheme_ops. */
void connectivity_close(void *state);
int connectivity_put_links(void *state, const struct link_set *links, struct buffer *out);
int connectivity_link_ends(void *state, u32 bundle, u32 ends[2]);

/* A node's body is a word that the scheme's decoder needs, and the span. */
void connectivity_put_node(const struct connectivity *labels, u32 node, u64 word,
			   struct buffer *out);
int connectivity_read_nodes(const struct label_list *question, u64 *word, struct ftr_span spans[2]);

#endif
