/* SPDX-License-Identifier: GPL-2.0-only */
/* These labels can be decoded without the network. See docs/labels.md. */
#ifndef LABELS_LABELS_H
#define LABELS_LABELS_H

#include "labels/scheme.h"

/* This is indexed by enum scheme, and ends with NULL. */
extern const char *const scheme_names[];

/* A labeller makes the labels of one network in one scheme. */
struct labeller;

int labeller_new(struct net *net, enum scheme scheme, struct labeller **labeller);
void labeller_free(struct labeller *labeller);

/*
 * Both functions overwrite @label. @links must not be empty, and all its links must join the same
 * two nodes.
 */
int label_node(struct labeller *labeller, u32 node, struct buffer *label);
int label_links(struct labeller *labeller, const struct link_set *links, struct buffer *label);

/* Sets @ends to the node that @crossing leaves and the node that it reaches. */
int crossing_ends(struct labeller *labeller, const struct path_crossing *crossing, u32 ends[2]);

/*
 * Decodes @count labels: those of the two nodes, followed by those of the dead links. The caller
 * must free @result's crossings even after an error.
 */
int labels_decode(const struct ftr_bytes *labels, size_t count, struct label_result *result);

#endif
